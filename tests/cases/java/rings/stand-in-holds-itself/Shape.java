public abstract class Shape {
    public static final class ListOf extends Shape {
        private final Shape item;

        public ListOf(Shape item) {
            this.item = item;
        }

        @Override
        public boolean equals(Object other) {
            return other != null && other.getClass() == getClass() && item.equals(((ListOf) other).item);
        }
    }

    public static final class Later extends Shape {
        private Shape target;

        public void fill(Shape built) {
            if (target != null) throw new IllegalStateException("filled twice");
            target = built;
        }

        @Override
        public boolean equals(Object other) {
            return other != null && other.getClass() == getClass() && target.equals(((Later) other).target); // expect: warn
        }
    }
}
