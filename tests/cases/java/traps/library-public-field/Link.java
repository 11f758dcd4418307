package chain;

public final class Link {
    public Link next;

    Link() {}
}
