import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

public class Ledger {
    /** The accounts that take no bookings, since they or one above them is frozen. */
    public List<Account> blocked(List<Account> rows) {
        Map<Long, Account> byId = new HashMap<>();
        for (Account row : rows) byId.put(row.getId(), row);
        Set<Long> knownBlocked = new HashSet<>();
        List<Account> found = new ArrayList<>();
        for (Account row : rows) {
            if (isBlocked(row, byId, knownBlocked)) found.add(row);
        }
        return found;
    }

    private boolean isBlocked(Account account, Map<Long, Account> byId, Set<Long> knownBlocked) {
        if (account.isFrozen() || knownBlocked.contains(account.getId())) return true;
        Account above = byId.get(account.getParentId());
        if (above == null) return false;
        boolean blocked = isBlocked(above, byId, knownBlocked); // expect: warn
        if (blocked) knownBlocked.add(account.getId());
        return blocked;
    }
}
