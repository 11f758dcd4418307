// The constants are linked afterwards.
public class Main {
    enum Light {
        RED, GREEN;

        Light next;

        static {
            RED.next = GREEN;
            GREEN.next = RED;
        }
    }

    public static void main(String[] args) {
        for (Light light = Light.RED; light != null; light = light.next) Thread.onSpinWait(); // expect: warn
    }
}
