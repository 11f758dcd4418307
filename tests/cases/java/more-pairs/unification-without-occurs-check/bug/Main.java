public class Main {
    sealed interface Type permits Base, Variable, ListOf {}

    enum Base implements Type { INT, TEXT }

    record ListOf(Type element) implements Type {}

    static final class Variable implements Type {
        private Type bound;

        boolean bind(Type type) {
            bound = type; // closes
            return true;
        }
    }

    static Type innermost(Type type) {
        while (true) { // expect: warn
            if (type instanceof ListOf list) {
                type = list.element();
            } else if (type instanceof Variable variable && variable.bound != null) {
                type = variable.bound;
            } else {
                return type;
            }
        }
    }

    public static void main(String[] args) {
        Variable element = new Variable();
        if (!element.bind(new ListOf(element))) {
            element.bind(Base.INT);
        }
        System.out.println(innermost(element));
    }
}
