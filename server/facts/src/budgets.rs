//! Every bound on work. Each is a count, so a result never depends on the clock, the memo or threads.
//!
//! A budget belongs to one walk, one structure or one question, never to the program: a walk gets the same
//! effort in a file by itself as among a million lines. Past a budget, an answer says less and stays true.

/// A call that may run more methods than this is *wide*. Its effects count, but no analysis steps into it.
pub const WIDE_CALL: usize = 16;
/// The variables, fields and results that one question about the classes of a value may visit.
pub const POINTS_TO_NODES: usize = 48;
/// How many calls deep an object is followed to show that it does not escape.
pub const ESCAPE_DEPTH: usize = 8;
/// The methods that a new object is followed into as their receiver, to show the same.
pub const RECEIVER_METHODS: usize = 32;
/// The parameters that an array or a collection is followed to, to show that they only read it.
pub const READER_PARAMETERS: usize = 32;

/// How far the flow of values is followed into calls. A call that gives a reference costs 1, and another 2.
/// Past it, a result may come from any argument.
pub const FLOW_DEPTH: usize = 6;
/// The same, in each method of a recursion that is too large to prove.
pub const KNOT_FLOW_DEPTH: usize = 1;
/// It is not followed into a longer method.
pub const FLOW_INSTRUCTIONS: usize = 600;
/// Nor, inside a callee, into a call that may run more methods than this.
pub const FLOW_TARGETS: usize = 3;
/// The stored fields, the sources of one value and the links of one source that a summary keeps.
pub const FLOW_FIELDS: usize = 16;
/// The rows that a summary says it takes from, and those that it adds to.
pub const FLOW_ROWS: usize = 4;

/// The methods of one recursion that are proved together. Of a larger one, each class is tried by itself.
pub const RECURSION_METHODS: usize = 100;
/// The cursors of one loop.
pub const CURSORS: usize = 8;
/// The states of one turn that are visited to show that it moves along a chain.
pub const CHAIN_STATES: usize = 2_000;
/// A chain of more calls than this makes no condition that a user can check.
pub const CHAIN_CALLS: usize = 4;
/// A proof of descent follows results this many calls deep, in methods of up to this many instructions.
pub const DESCENT_DEPTH: usize = 2;
pub const DESCENT_INSTRUCTIONS: usize = 300;
/// The methods that are read to show that a turn leaves the platform's links alone.
pub const READING_METHODS: usize = 200;

/// A slice takes in the writers of its links up to this many instructions, and their helpers up to so many more.
pub const SLICE_WRITERS: usize = 8000;
pub const SLICE_HELPERS: usize = 2000;
/// A longer method is only taken in for its own walks.
pub const SLICE_METHOD: usize = 3000;
/// A structure whose objects may be of more classes of the sources than this gets no slice.
pub const SLICE_CLASSES: usize = 200;
/// If more classes than this hold its objects, only those beside the code in question are followed.
pub const SLICE_HOLDERS: usize = 24;

/// A slice that is not whole gets this part of the work. With letters for the walked fields alone, it gets this part
/// of that, since each other letter would make a relation four times as large.
pub const PARTIAL_SHARE: usize = 3;
pub const NARROW_SHARE: usize = 14;
/// Once failed proofs of single walks have used up the work of a slice, each further one gets this part of it.
pub const LATE_SHARE: usize = 20;
/// A closed program with fewer instructions gets as much work to judge walks again as one with this many.
pub const REFOCUS_INSTRUCTIONS: usize = 20_000;

/// A proof by writers checks up to this many methods, in this many steps, and asks for contracts this many deep.
pub const WRITER_METHODS: usize = 240;
pub const WRITER_WORK: usize = 400_000;
pub const WRITER_CONTRACTS: usize = 3;
/// For each method: its steps, how many calls deep it goes, and the instructions of a helper that it enters unasked.
pub const WRITER_STEPS: usize = 60_000;
pub const WRITER_DEPTH: usize = 8;
pub const WRITER_HELPER: usize = 32;
/// The objects that one path may touch.
pub const WRITER_NODES: usize = 14;
/// The sets of fields that are tried for a forest, and how many fields are tried as the next one.
pub const FOREST_TRIALS: usize = 16;
pub const FOREST_CHOICES: usize = 4;
/// A method that gives a node or a table is entered if it has up to this many instructions.
pub const FOREST_GETTER: usize = 100;
/// The variables, fields and results that its tables may pass through.
pub const FOREST_TABLE_HOLDERS: usize = 600;
/// Inverse links are tried for a class with up to this many links.
pub const INVERSE_LINKS: usize = 5;
/// The new nodes that their proof keeps track of past a call or a turn.
pub const INVERSE_PRIVATE: usize = 4;
/// What a climb has shown is kept among this many variables.
pub const INVERSE_CLIMBERS: usize = 3;

/// Steps of the interpreter for one walk, from the head of its loop, from its method's entry, and from each caller.
pub const TRIAL_STEPS: u64 = 12_000;
/// Of those, for one run.
pub const TRIAL_RUN_STEPS: u64 = 3000;
/// A trial steps this many calls deep. A deeper call counts as unseen code.
pub const TRIAL_DEPTH: usize = 6;
/// A stall in a private method is tried from this many of its callers.
pub const TRIAL_CALLERS: usize = 4;

/// Steps for one walk on each shape of ring, and on the rings that have an origin.
pub const RING_STEPS: u64 = 3000;
pub const ORIGIN_STEPS: u64 = 80_000;
/// Of those, until some run gets to a second turn, and until one ties a ring.
pub const ORIGIN_FIRST_STEPS: u64 = 8000;
pub const ORIGIN_UNTIED_STEPS: u64 = 25_000;
/// Of those, for one run. One that has tied a ring with an origin gets so many times that.
pub const RING_RUN_STEPS: u64 = 5000;
pub const TIED_SHARE: u64 = 6;
/// The writers of a field, with their callers, that are read for an origin.
pub const ORIGIN_METHODS: usize = 60;

/// Steps of the search for witnesses, for each `main`.
pub const ROOT_STEPS: u64 = 1_000_000;
/// For each class that nothing calls. They are divided by the square of its methods, past [`SUBJECT_METHODS`].
pub const SUBJECT_STEPS: u64 = 600_000;
pub const SUBJECT_METHODS: usize = 12;
/// A search starts with this part of its steps, and gets the rest once a run goes round a walk.
pub const FIRST_SHARE: u64 = 12;
/// A walk is tried through this many classes, found among this many of the methods that lead to it.
pub const SUBJECTS: usize = 2;
pub const SUBJECT_CALLERS: usize = 500;

/// The bounds of the heap analysis, which widens past them. Tests and previews set them lower.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Limits {
    /// Letters for one family of classes, from 2 to 6.
    pub letters: usize,
    /// Riders that go through a call together. More go two at a time.
    pub riders_together: usize,
    /// Riders at one call. More get the coarse rule.
    pub riders: usize,
    /// Exact contexts of one method: this many with riders, and as many without.
    pub contexts: usize,
    /// Work on those contexts, in words of truth table.
    pub method_work: usize,
    /// Joined contexts of one method, before its arguments may be anything.
    pub joins: usize,
    /// Work on one run of a body.
    pub run_work: usize,
    /// Work on all runs for one question about a slice.
    pub slice_work: usize,
    /// Work on judging walks again with letters for their own fields, for each instruction of the program.
    pub refocus_work: usize,
    /// Instructions of a slice that has all the code which handles its objects. A larger structure gets a slice of its
    /// writers, and a small part of the work.
    pub whole_slice: usize,
    /// Loads and stores of one family's links, past which it is busy. It then gets few letters and few contexts.
    pub busy: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            letters: 6,
            riders_together: 4,
            riders: 24,
            contexts: 1000,
            method_work: 2_000_000,
            joins: 4,
            run_work: 200_000_000,
            slice_work: 1_200_000,
            refocus_work: 300,
            whole_slice: 2500,
            busy: 500,
        }
    }
}
