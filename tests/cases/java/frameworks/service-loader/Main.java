import java.util.ServiceLoader;

public class Main {
    public static class Filter {
        private final Filter next;

        Filter(Filter next) {
            this.next = next;
        }

        public int length() {
            int length = 0;
            for (Filter each = this; each != null; each = each.next) length++; // expect: safe
            return length;
        }
    }

    public static class Codec {
        private final Codec fallback;

        public Codec() {
            fallback = this;
        }

        Codec(Codec fallback) {
            this.fallback = fallback;
        }
    }

    private static <T> Iterable<T> providers(Class<T> service) {
        return ServiceLoader.load(service);
    }

    public static void main(String[] args) {
        for (Filter filter : providers(Filter.class)) System.out.println(new Filter(filter).length());
        for (Codec codec : providers(Codec.class)) {
            for (Codec each = new Codec(codec); each != null; ) each = each.fallback; // expect: unsafe
        }
    }
}
