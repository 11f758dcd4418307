import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

public abstract class Value {
    public static final class Table extends Value {
        final Map<String, Value> entries = new HashMap<>();

        public Value get(String key) {
            return Value.direct(entries.get(key));
        }
    }

    public static final class Row extends Value {
        final List<Value> items = new ArrayList<>();
    }

    public static final class Pointer extends Value {
        final int number;
        private final ValueReader reader;
        private Value target;

        Pointer(int number, ValueReader reader) {
            this.number = number;
            this.reader = reader;
        }

        Value target() {
            if (target == null) target = reader.read(number);
            return target;
        }
    }

    static Value direct(Value value) {
        return value instanceof Pointer pointer ? pointer.target() : value;
    }
}
