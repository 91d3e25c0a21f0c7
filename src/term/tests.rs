use super::*;
use std::cmp::Ordering;

/// `ring(labels[0], ring(labels[1], ...))`, closed into a cycle.
fn ring(heap: &mut Heap, labels: impl DoubleEndedIterator<Item = i64>) -> Cell {
    let start = heap.var();
    let term = labels.rfold(start, |rest, label| {
        heap.structure(Atom::AT, &[Cell::small(label), rest])
    });
    assert!(heap.unify(start, term));
    term
}

/// A term of `depth` nodes that unfolds to 2^depth.
fn doubling(heap: &mut Heap, leaf: Cell, depth: usize) -> Cell {
    (0..depth).fold(leaf, |inner, _| heap.structure(Atom::AT, &[inner, inner]))
}

fn order(heap: &Heap, left: Cell, right: Cell) -> Ordering {
    StandardOrder {
        terms: heap,
        atoms: &Atoms::default(),
        floats_first: false,
    }
    .compare(left, right)
}

#[test]
fn cycles_of_coprime_periods_are_equal() {
    let mut heap = Heap::default();
    let a = ring(&mut heap, std::iter::repeat_n(7, 100_003));
    let b = ring(&mut heap, std::iter::repeat_n(7, 100_019));
    let other = ring(&mut heap, (0..5000).map(|i| 7 + i / 4999));
    assert!(heap.identical(a, b) && heap.unify(a, b));
    assert_eq!(order(&heap, a, other), Ordering::Less);
    assert!(!heap.is_acyclic(a) && heap.is_ground(a));
}

#[test]
fn sharing_is_never_unfolded() {
    let mut heap = Heap::default();
    let leaf = heap.var();
    let term = doubling(&mut heap, leaf, 200);
    assert_eq!(heap.variables(term), [leaf]);
    assert!(heap.is_acyclic(term));
    assert_eq!(heap.store(term).cells().len(), 1 + 3 * 200);
    let copy = heap.copy(term, Attributes::Keep);
    assert!(!heap.identical(term, copy));
    assert!(heap.unify(term, copy) && heap.identical(term, copy));
}

#[test]
fn boxes_survive_a_copy_whatever_their_bits() {
    let mut heap = Heap::default();
    let items = [
        heap.float(0.0),
        heap.string("\0\0\0\0\0\0\0\0é"),
        heap.integer(i64::MIN),
    ];
    let list = heap.list(items);
    let copy = heap.copy(list, Attributes::Keep);
    assert!(heap.identical(list, copy));
    assert_eq!(
        heap.number(heap.need_list(copy).unwrap()[2]),
        Some(Number::Int(i64::MIN))
    );
}

#[test]
fn integers_and_floats_compare_exactly() {
    let mut heap = Heap::default();
    let float = heap.float(9_007_199_254_740_992.0);
    assert_eq!(
        order(&heap, Cell::small(9_007_199_254_740_993), float),
        Ordering::Greater
    );
    assert_eq!(
        order(&heap, Cell::small(9_007_199_254_740_991), float),
        Ordering::Less
    );
    assert_eq!(
        order(&heap, float, Cell::small(9_007_199_254_740_992)),
        Ordering::Less
    );
}

#[test]
fn rewinding_undoes_bindings_and_wake_ups() {
    let mut heap = Heap::default();
    let var = heap.attributed_var(Cell::NIL);
    let mark = heap.mark();
    assert!(heap.unify(var, Cell::TRUE) && heap.has_woken());
    assert_eq!(heap.bound_since(&mark), [var]);
    heap.rewind(mark);
    assert!(heap.deref(var).is_var() && !heap.has_woken());
}
