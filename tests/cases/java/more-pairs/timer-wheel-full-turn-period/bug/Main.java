public class Main {
    public static void main(String[] args) {
        TimerWheel wheel = new TimerWheel();
        int[] fired = new int[2];
        wheel.every(3, () -> fired[0]++);
        wheel.every(8, () -> fired[1]++);
        for (int i = 0; i < 10; i++) wheel.tick();
        System.out.println(fired[0] + " polls, " + fired[1] + " flushes");
    }
}
