// The nodes are of a local class.
public class Main {
    public static void main(String[] args) {
        class Cell {
            Cell next;
        }
        Cell head = null;
        for (int i = 0; i < args.length; i++) { // expect: none
            var cell = new Cell();
            cell.next = head;
            head = cell;
        }
        for (var c = head; c != null; c = c.next) System.out.println("cell"); // expect: safe
    }
}
