public class Fluent {
    private final Fluent source;

    Fluent() {
        source = this;
    }

    public static Fluent empty() {
        return new Fluent() {
            @Override
            public int size() {
                return 0;
            }
        };
    }

    public int size() {
        return source.size(); // expect: quiet
    }
}
