/** A text buffer that can undo its edits, and redo the last one undone. */
public class Main {
    private static final class Edit {
        final String inserted;
        Edit below;

        Edit(String inserted) { this.inserted = inserted; }
    }

    private Edit done;
    private Edit undone;

    public void type(String text) {
        Edit edit = new Edit(text);
        edit.below = done;
        done = edit;
        undone = null;
    }

    public void undo() {
        Edit edit = done;
        if (edit == null) return;
        done = edit.below;
        undone = edit;
    }

    public void redo() {
        Edit edit = undone;
        if (edit == null) return;
        undone = null;
        edit.below = done;
        done = edit;
    }

    public String text() {
        StringBuilder text = new StringBuilder();
        for (Edit edit = done; edit != null; edit = edit.below) { // expect: quiet
            text.insert(0, edit.inserted);
        }
        return text.toString();
    }
}
