import java.util.List;

public class Jukebox {
    public static void enqueue(Entry entry, List<String> titles) {
        if (entry instanceof Entry.Track track) {
            titles.add(track.title);
        } else if (entry instanceof Entry.Medley medley) {
            for (Entry part : medley.parts) {
                enqueue(part, titles); // expect: warn
            }
        } else if (entry instanceof Entry.Reference reference) {
            enqueue(reference.follow(), titles); // expect: warn
        }
    }
}
