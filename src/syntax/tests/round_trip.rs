//! Properties: what is written reads back, and no text upsets the reader.

use super::*;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

const NAMES: &[&str] = &[
    "a", "e", "b1", "A", "_", "", " ", "[]", "{}", ".", ",", "|", ";", "!", "-", "-", "+", "*",
    "^", "=", ":-", "\\+", "\\", "mod", "dynamic", "/*", "%", "'", "é", "→", "²", "“", "\n", "\0",
    "0", "pre", "post", "in", "a b", "#", "@",
];

const OPERATORS: &str =
    "op(200,fy,pre), op(200,yf,post), op(200,yfx,in), op(500,xfy,'a b'), op(700,xf,#), op(9,xf,e)";

/// Pieces of text, chosen to meet in awkward ways.
const FRAGMENTS: &[&str] = &[
    "a", "X", "_", "0", "1", "16", "0'", "'", "'", "\"", "`", "\\", "x", "e", ".", ". ", " ", "\n",
    "\r", "%", "/*", "*/", "(", ")", "[", "]", "{", "}", ",", "|", "-", "+", "=", ":-", "é", "–",
    "\u{a0}", "\\u", "\\c", "mod",
];

/// A node of a term graph.
#[derive(Clone, Debug)]
enum Node {
    Atom(&'static str),
    Text(String),
    Integer(i64),
    Float(f64),
    Compound(&'static str, Vec<Index>),
}

fn node() -> impl Strategy<Value = Node> {
    prop_oneof![
        3 => select(NAMES).prop_map(Node::Atom),
        1 => vec(any::<char>(), 0..4).prop_map(|text| Node::Text(text.into_iter().collect())),
        2 => prop_oneof![-2..3_i64, any::<i64>()].prop_map(Node::Integer),
        1 => any::<f64>().prop_map(Node::Float),
        12 => (select(NAMES), vec(any::<Index>(), 1..=2)).prop_map(|(name, args)| Node::Compound(name, args)),
    ]
}

/// The term at the last node. Unless `cyclic`, a node points only at earlier ones.
fn build(desk: &mut Desk, nodes: &[Node], cyclic: bool) -> Cell {
    let mut cells = vec![Cell::NIL];
    cells.extend(nodes.iter().map(|_| desk.heap.var()));
    for (index, node) in (1..).zip(nodes) {
        let reachable = if cyclic {
            &cells[..]
        } else {
            &cells[index - index.min(4)..index]
        };
        let term = match node {
            Node::Atom(text) => desk.atoms.intern(text).into(),
            Node::Text(text) if desk.flags.iso => desk.atoms.intern(text).into(),
            Node::Text(text) => desk.heap.string(text),
            Node::Integer(value) => desk.heap.integer(*value),
            Node::Float(value) => desk.heap.float(*value),
            Node::Compound(name, args) => {
                let args: Vec<Cell> = args.iter().map(|arg| *arg.get(reachable)).collect();
                desk.heap.structure(desk.atoms.intern(name), &args)
            }
        };
        desk.heap.bind(cells[index], term);
    }
    cells[nodes.len()]
}

fn desk(iso: bool) -> Desk {
    let mut desk = Desk::new(if iso { Dialect::Iso } else { Dialect::Swi });
    desk.declare(OPERATORS);
    desk
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 5000,
        rng_seed: RngSeed::Fixed(13211),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn trees_read_back(nodes in vec(node(), 1..10), [iso, ignore_ops, spacing] in any::<[bool; 3]>()) {
        let mut desk = desk(iso);
        let term = build(&mut desk, &nodes, false);
        let text = desk.write(term, &WriteOptions { ignore_ops, spacing, ..WriteOptions::writeq() });
        let read = desk.read(&text);
        prop_assert!(read.is_ok_and(|read| desk.heap.identical(term, read)), "{text}");
    }

    #[test]
    fn graphs_read_back(nodes in vec(node(), 1..30), [iso, ignore_ops] in any::<[bool; 2]>()) {
        let mut desk = desk(iso);
        let term = build(&mut desk, &nodes, true);
        let text = desk.write(term, &WriteOptions { ignore_ops, shared: true, ..WriteOptions::writeq() });
        let mut read = desk.read(&text).expect(&text);
        if let Some([template, substitutions]) = desk.heap.matches(read, Atom::AT) {
            for equation in desk.heap.need_list(substitutions).unwrap() {
                let [variable, value] = desk.heap.matches(equation, Atom::EQUALS).unwrap();
                desk.heap.bind(variable, value);
            }
            read = template;
        }
        prop_assert!(desk.heap.identical(term, read), "{text}");
    }

    #[test]
    fn any_text_is_consumed(fragments in vec(select(FRAGMENTS), 0..10), iso in any::<bool>()) {
        let (mut desk, text) = (desk(iso), fragments.concat() + " .\n");
        let mut position = Position::default();
        if let Ok(Some(_)) = desk.next(&text, &mut position) {
            prop_assert_eq!(desk.end_by_trickle(&text), Some(position.offset), "{:?}", text);
        }
        for cut in [&text, &text[..text.len() - 3]] {
            let mut position = Position::default();
            while position.offset < cut.len() {
                let before = position.offset;
                let _ = desk.next(cut, &mut position);
                prop_assert!(position.offset > before, "{cut:?}");
            }
        }
    }
}
