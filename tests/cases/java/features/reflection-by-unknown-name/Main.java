// The field is found without its name.
import java.lang.reflect.Field;

public class Main {
    private Main next;

    public static void main(String[] args) throws ReflectiveOperationException {
        Main head = new Main();
        for (Field field : Main.class.getDeclaredFields()) field.set(head, head);
        for (Main n = head; n != null; n = n.next) Thread.onSpinWait(); // expect: unsafe
    }
}
