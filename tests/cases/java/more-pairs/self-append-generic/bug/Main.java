public class Main {
    static class Chain<T> {

        static class Link<T> {
            T value;
            Link<T> next;
        }
        Link<T> head, tail;
        int size;

        void add(T value) {
            Link<T> link = new Link<>();
            link.value = value;
            if (tail == null) head = link; else tail.next = link;
            tail = link;
            size++;
        }

        void addAll(Chain<? extends T> other) {
            for (var l = other.head; l != null; l = l.next) { // expect: warn
                add(l.value);
            }
        }
    }

    public static void main(String[] args) {
        Chain<String> chorus = new Chain<>();
        chorus.add("la");
        chorus.addAll(chorus);
    }
}
