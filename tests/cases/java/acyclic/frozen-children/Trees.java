import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;

public class Trees {
    public record Menu(String title, List<Menu> entries) { // expect: safe
        public Menu {
            entries = List.copyOf(entries);
        }
    }

    public static int count(Menu menu) {
        int count = 1;
        for (Menu entry : menu.entries()) count += count(entry); // expect: safe
        return count;
    }

    public static class Folder {
        private final List<Folder> folders;

        public Folder(List<Folder> folders) {
            this.folders = Collections.unmodifiableList(new ArrayList<>(folders));
        }

        public List<Folder> getFolders() {
            return folders;
        }
    }

    public static int size(Folder folder) {
        com.vendor.Log.show(folder.getFolders());
        return 1 + folder.getFolders().stream().mapToInt(each -> size(each)).sum(); // expect: safe
    }

    public static class Term {
        private final Term[] parts;

        public Term(Term... parts) {
            this.parts = parts.clone();
        }

        public Term[] parts() {
            return parts.clone();
        }
    }

    public static Term leftmost(Term term) {
        while (term.parts().length > 0) term = term.parts()[0]; // expect: safe
        return term;
    }

    public static class Scope {
        public final Map<String, Scope> inner;

        public Scope(Map<String, Scope> inner) {
            this.inner = Map.copyOf(inner);
        }
    }

    public static void visit(Scope scope) {
        for (Scope each : scope.inner.values()) visit(each); // expect: safe
    }
}
