import java.util.ArrayList;
import java.util.List;
import lombok.Data;

@Data
public class Voyage {
    private final List<PortCall> calls = new ArrayList<>();

    public void add(PortCall call) {
        calls.add(call);
        call.setVoyage(this);
    }

    @Data
    public static class PortCall {
        private Voyage voyage;
    }
}
