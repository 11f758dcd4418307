/**
 * @file toylang, the small object language of cyclens
 * @license MIT
 */

/// <reference types="tree-sitter-cli/dsl" />
// @ts-check

/** Binary operators, loosest first. */
const OPERATORS = [['||'], ['&&'], ['==', '!='], ['<', '<=', '>', '>='], ['+', '-'], ['*', '/', '%']];
const UNARY = OPERATORS.length + 1;

/** @param {RuleOrLiteral} item */
const bracketedList = (item) => seq('(', optional(seq(item, repeat(seq(',', item)))), ')');

/**
 * A condition needs its brackets, its closing keyword, or both.
 * @param {GrammarSymbols<string>} $
 * @param {string} keyword
 */
const condition = ($, keyword) =>
  choice(field('condition', $.parenthesized_expression), seq(field('condition', $._expression), keyword));

/**
 * An `if` whose last branch is `last`.
 * @param {GrammarSymbols<string>} $
 * @param {Rule} last
 */
const ifEndingIn = ($, last) =>
  prec.right(
    seq(
      'if',
      condition($, 'then'),
      choice(
        field('consequence', last),
        seq(field('consequence', choice($._statement, $._open_statement)), 'else', field('alternative', last)),
      ),
    ),
  );

/**
 * @param {GrammarSymbols<string>} $
 * @param {Rule} body
 */
const whileEndingIn = ($, body) => seq('while', condition($, 'do'), field('body', body));

module.exports = grammar({
  name: 'toylang',

  word: ($) => $.identifier,

  extras: ($) => [/[\s\u00a0\ufeff\u2028\u2029]/, $.comment],

  supertypes: ($) => [$._expression],

  rules: {
    program: ($) =>
      seq(repeat(choice($.class_declaration, $.method_declaration, $._statement)), optional($._open_statement)),

    class_declaration: ($) =>
      seq(
        'class',
        field('name', $._class_name),
        optional(seq('extends', field('superclass', $._class_name))),
        field('body', $.class_body),
      ),

    class_body: ($) =>
      seq('{', repeat(choice(seq($.field_declaration, ';'), $.method_declaration, ';')), optional($.field_declaration), '}'),

    field_declaration: ($) => seq(field('type', $._type), field('name', $.identifier)),

    method_declaration: ($) =>
      seq(field('type', $._type), field('name', $.identifier), field('parameters', $.parameters), field('body', $.block)),

    parameters: ($) => bracketedList($.parameter),

    parameter: ($) => seq(field('type', $._type), field('name', $.identifier)),

    _type: ($) => choice($.primitive_type, $._class_name),

    primitive_type: (_) => choice('int', 'void'),

    _class_name: ($) => alias($.identifier, $.type_identifier),

    block: ($) => seq('{', repeat($._statement), optional($._open_statement), '}'),

    _statement: ($) => choice($.block, $.if_statement, $.while_statement, seq($._simple_statement, ';'), $.empty_statement),

    // A statement without its final `;`: the last of a block, or the one before `else`.
    _open_statement: ($) =>
      choice($._simple_statement, alias($._open_if, $.if_statement), alias($._open_while, $.while_statement)),

    if_statement: ($) => ifEndingIn($, $._statement),
    _open_if: ($) => ifEndingIn($, $._open_statement),

    while_statement: ($) => whileEndingIn($, $._statement),
    _open_while: ($) => whileEndingIn($, $._open_statement),

    _simple_statement: ($) =>
      choice($.variable_declaration, $.assignment, $.call_statement, $.return_statement, $.skip_statement),

    variable_declaration: ($) =>
      seq(field('type', $._type), field('name', $.identifier), optional(seq(':=', field('value', $._expression)))),

    assignment: ($) => seq(field('target', choice($.identifier, $.field_access)), ':=', field('value', $._expression)),

    call_statement: ($) => $.call,

    return_statement: ($) => seq('return', optional(field('value', $._expression))),

    skip_statement: (_) => 'skip',

    empty_statement: (_) => ';',

    _expression: ($) => choice($._primary, $.integer, $.null, $.unary_expression, $.binary_expression),

    _primary: ($) => choice($.identifier, $.this, $.new_expression, $.field_access, $.call, $.parenthesized_expression),

    new_expression: ($) => seq('new', field('class', $._class_name), optional(seq('(', ')'))),

    field_access: ($) => seq(field('object', $._primary), '.', field('field', $.identifier)),

    call: ($) =>
      seq(optional(seq(field('object', $._primary), '.')), field('name', $.identifier), field('arguments', $.arguments)),

    arguments: ($) => bracketedList($._expression),

    parenthesized_expression: ($) => seq('(', $._expression, ')'),

    unary_expression: ($) => prec(UNARY, seq(field('operator', choice('!', '-')), field('operand', $._expression))),

    binary_expression: ($) =>
      choice(
        ...OPERATORS.flatMap((operators, level) =>
          operators.map((operator) =>
            prec.left(
              level + 1,
              seq(field('left', $._expression), field('operator', operator), field('right', $._expression)),
            ),
          ),
        ),
      ),

    this: (_) => 'this',

    null: (_) => 'null',

    integer: (_) => /[0-9]+/,

    identifier: (_) => /[\p{XID_Start}_][\p{XID_Continue}]*/,

    comment: (_) => token(choice(seq('//', /[^\r\n]*/), seq('/*', /[^*]*\*+([^/*][^*]*\*+)*/, '/'))),
  },
});
