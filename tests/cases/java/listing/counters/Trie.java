public class Trie {
    public final Trie[] children = new Trie[26];

    public void add(String word) {
        Trie node = this;
        for (int i = 0; i < word.length(); i++) { // expect: guarded
            int letter = word.charAt(i) - 'a';
            if (node.children[letter] == null) node.children[letter] = new Trie();
            node = node.children[letter];
        }
    }

    public Trie boundRunsAway(int depth) {
        Trie node = this;
        for (int i = 0; i < depth; i++) { // expect: conditional
            node = node.children[0];
            depth++;
        }
        return node;
    }

    public Trie stepIsSkipped(int depth) {
        Trie node = this;
        for (int i = 0; i < depth; ) { // expect: conditional
            node = node.children[0];
            if (node.children[0] == null) i++;
        }
        return node;
    }

    public Trie startsOver(int depth) {
        Trie node = this;
        for (int i = 0; i < depth; i++) { // expect: conditional
            node = node.children[0];
            i = 0;
        }
        return node;
    }
}
