//! Identities that survive edits.
//!
//! An id is the hash of a qualified name. So it is the same in every version of a file, and
//! a cached result can name a method or a field without an interner to keep in step.

use std::hash::Hash;

use siphasher::sip128::{Hasher128, SipHasher13};

/// A hash that is long enough to stand for its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Fingerprint(u64, u64);

impl Fingerprint {
    pub fn of(value: &impl Hash) -> Self {
        let mut hasher = SipHasher13::new();
        value.hash(&mut hasher);
        let hash = hasher.finish128();
        Self(hash.h1, hash.h2)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ClassId(u64);

impl ClassId {
    pub fn named(name: &str) -> Self {
        Self(Fingerprint::of(&name).0)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FieldId(u64);

impl FieldId {
    pub fn named(owner: ClassId, name: &str) -> Self {
        Self(Fingerprint::of(&(owner, name)).0)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct MethodId(u64);

impl MethodId {
    /// `signature` tells the method from the others of its owner.
    pub fn named(owner: Option<ClassId>, signature: &str) -> Self {
        Self(Fingerprint::of(&(owner, signature)).0)
    }
}

/// Methods with one selector override each other.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Selector(u64);

impl Selector {
    pub fn of(signature: &impl Hash) -> Self {
        Self(Fingerprint::of(signature).0)
    }
}

/// 32 hexadecimal digits that depend on `text` alone, in every release and on every machine.
pub fn digest(text: &str) -> String {
    format!("{:032x}", SipHasher13::new().hash(text.as_bytes()).as_u128())
}
