public abstract class Shape {
    public abstract int depth();

    public static final class ListOf extends Shape {
        private final Shape item;

        public ListOf(Shape item) {
            this.item = item;
        }

        public int depth() {
            return 1 + item.depth(); // expect: quiet
        }
    }

    public static final class Named extends Shape {
        private Shape target;

        public void setTarget(Shape target) {
            this.target = target;
        }

        public int depth() {
            return target.depth(); // expect: quiet
        }
    }
}
