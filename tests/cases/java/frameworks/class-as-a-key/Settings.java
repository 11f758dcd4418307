import com.fasterxml.jackson.databind.ObjectMapper;
import java.lang.reflect.Array;
import java.util.HashMap;
import java.util.Map;

public class Settings {
    public static final class Looked {
        private final Looked next;
        public Looked(Looked next) { this.next = next; }
        public void walk() { for (Looked at = this; at != null; at = at.next) {} } // expect: safe
    }

    public static final class Read {
        private final Read next;
        public Read(Read next) { this.next = next; }
        public void walk() { for (Read at = this; at != null; at = at.next) {} } // expect: unsafe
    }

    private final Map<Class<?>, String> names = new HashMap<>();

    private Object get(Class<?> type) throws Exception { return new ObjectMapper().readValue("{}", type); }

    public Object read() throws Exception { return get(Read.class); }

    public String name() { return names.get(Looked.class); }

    public Object table() { return Array.newInstance(Looked.class, 2); }
}
