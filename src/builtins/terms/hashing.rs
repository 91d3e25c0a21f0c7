//! Hashing ground terms. Equal terms agree, however they share their subterms or close their cycles.

use super::sha1;
use crate::machine::{Builtin, Machine, Outcome};
use crate::program::Key;
use crate::term::{Cell, View};
use hashbrown::HashMap;
use std::hash::{DefaultHasher, Hasher};

pub const BUILTINS: &[Builtin] = builtins! {
    "term_hash" => term_hash,
    "$variant_hash" => variant_hash,
    "$sha1" => sha1_of_text,
};

/// This many nodes are hashed without a visited set. A cyclic term's hash depends on these nodes
/// only.
const FIRST_NODES: usize = 1024;

/// `term_hash(@Term, -Hash) is det`: leaves `Hash` unbound unless `Term` is ground.
fn term_hash(m: &mut Machine, [term, hash]: [Cell; 2]) -> Outcome {
    if !m.heap.is_ground(term) {
        return Ok(true);
    }
    variant_hash(m, [term, hash])
}

/// `'$variant_hash'(@Term, -Hash) is det`: all variables hash alike, so variants agree.
fn variant_hash(m: &mut Machine, [term, hash]: [Cell; 2]) -> Outcome {
    let value = match hash_first_nodes(m, term) {
        (_, false) if m.heap.is_acyclic(term) => hash_whole(m, term),
        (value, _) => value,
    };
    Ok(m.unify(hash, Cell::count(value as usize & 0xff_ffff)))
}

/// `'$sha1'(+Text, -Hash) is det`: the SHA-1 of the text's UTF-8, as an atom of hexadecimal digits.
fn sha1_of_text(m: &mut Machine, [text, hash]: [Cell; 2]) -> Outcome {
    let [a, b, c, d, e] = sha1::digest(m.need_text(text)?.as_bytes());
    let digits = m.new_atom(&format!("{a:08x}{b:08x}{c:08x}{d:08x}{e:08x}"))?;
    Ok(m.unify(hash, digits))
}

/// Hashes a term without its arguments, and returns them.
fn hash_node<'a>(m: &'a Machine, term: Cell, hasher: &mut DefaultHasher) -> &'a [Cell] {
    let mut arguments: &[Cell] = &[];
    match m.heap.view(term) {
        View::Atom(name) => hasher.write(m.atoms.text(name).as_bytes()),
        View::Compound(functor, args) => {
            hasher.write(m.atoms.text(functor.name()).as_bytes());
            arguments = args;
        }
        // The index key of a big integer ignores its middle limbs, so hash them all here.
        View::Big(big) if big.limbs.len() > 2 => {
            hasher.write_u8(big.negative.into());
            big.limbs.iter().for_each(|&limb| hasher.write_u64(limb));
        }
        _ => hasher.write_u64(Key::of(&m.heap, term).map_or(0, |key| key.0.bits())),
    }
    hasher.write_u8(0xff);
    arguments
}

/// Hashes the unfolded term breadth first, and tells whether that reached every node.
fn hash_first_nodes(m: &Machine, term: Cell) -> (u64, bool) {
    let mut hasher = DefaultHasher::new();
    let mut queue = Vec::with_capacity(32);
    queue.push(term);
    let (mut next, mut is_whole) = (0, true);
    while let Some(&term) = queue.get(next) {
        let (args, room) = (hash_node(m, term, &mut hasher), FIRST_NODES - queue.len());
        is_whole &= args.len() <= room;
        queue.extend(args.iter().take(room));
        next += 1;
    }
    (hasher.finish(), is_whole)
}

/// Hashes an acyclic compound term from its leaves up, and a shared subterm once.
fn hash_whole(m: &Machine, term: Cell) -> u64 {
    let open = |term: Cell| {
        let mut hasher = DefaultHasher::new();
        (term, hash_node(m, term, &mut hasher).iter(), hasher)
    };
    let mut known = HashMap::new();
    let mut path = vec![open(term)];
    let mut hash = 0;
    while let Some((term, args, hasher)) = path.last_mut() {
        match args.next().map(|&arg| m.heap.deref(arg)) {
            Some(arg) if !arg.is_compound() => _ = hash_node(m, arg, hasher),
            Some(arg) => match known.get(&arg) {
                Some(&hash) => hasher.write_u64(hash),
                None => path.push(open(arg)),
            },
            None => {
                hash = hasher.finish();
                known.insert(*term, hash);
                path.pop();
                if let Some((_, _, parent)) = path.last_mut() {
                    parent.write_u64(hash);
                }
            }
        }
    }
    hash
}
