/** A row of a ledger's chart of accounts. A top account has the parent 0. */
public class Account {
    private Long id;
    private Long parentId;
    private boolean frozen;

    public Long getId() { return id; }
    public void setId(Long id) { this.id = id; }
    public Long getParentId() { return parentId; }
    public void setParentId(Long parentId) { this.parentId = parentId; }
    public boolean isFrozen() { return frozen; }
    public void setFrozen(boolean frozen) { this.frozen = frozen; }
}
