// A library call cannot write the link.
public class Main {
    private Main next;

    public static void main(String[] args) {
        Main head = new Main();
        head.next = new Main();
        org.example.Audit.record(head, head.next);
        for (Main n = head; n != null; n = n.next) System.out.println("node"); // expect: safe
    }
}
