public class Animal {
    boolean isYoung;

    public String greet(String food) {
        return food;
    }

    protected final String greetGently(String food) {
        return isYoung ? greet(food) : "no"; // expect: may-stall
    }

    public static class Foal extends Animal {
        @Override
        public String greet(String food) {
            return greetGently(food); // expect: may-stall
        }
    }
}
