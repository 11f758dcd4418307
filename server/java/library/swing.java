// The paths of Swing's trees.

package javax.swing.tree;

@Opaque class TreePath { @Stable TreePath getParentPath(); }
