import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import store.Folder;
import store.FolderDao;

public class Folders {
    private final FolderDao dao;

    public Folders(FolderDao dao) {
        this.dao = dao;
    }

    public void below(Set<Folder> found, Set<Folder> level) {
        List<Folder> next = dao.findByParentIds(level.stream().map(Folder::getId).collect(Collectors.toSet()));
        Set<Folder> fresh = level.stream().filter(folder -> !found.contains(folder)).collect(Collectors.toSet());
        Map<String, String> labels = new HashMap<>();
        fresh.forEach(folder -> labels.put(folder.getId(), dao.describe(folder)));
        fresh.forEach(folder -> folder.setLabel(labels.get(folder.getId())));
        found.addAll(fresh);
        if (next.size() > 0) below(found, new HashSet<>(next)); // expect: warn
    }

    public void once(Set<Folder> found, Set<Folder> level) {
        found.addAll(level);
        List<Folder> next = dao.findByParentIds(level.stream().map(Folder::getId).collect(Collectors.toSet()));
        Set<Folder> fresh = next.stream().filter(folder -> !found.contains(folder)).collect(Collectors.toSet());
        if (fresh.size() > 0) once(found, fresh); // expect: quiet
    }

    public void delete(String id) {
        List<Folder> next = dao.findByParentId(id);
        dao.deleteById(id);
        for (Folder folder : next) delete(folder.getId()); // expect: quiet
    }
}
