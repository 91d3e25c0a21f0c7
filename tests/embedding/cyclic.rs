//! Unification of random cyclic graphs, against the textbook's union-find.

use minilog::{Engine, IntoTerm, Term};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

/// A variable, or a functor over other nodes.
type Node = Option<(&'static str, Vec<usize>)>;

fn graphs() -> impl Strategy<Value = Vec<Node>> {
    // The engine changes its method after a few hundred steps, so some graphs are large.
    prop_oneof![2..10_usize, 300..400_usize].prop_flat_map(|size| {
        let functor = move |name, arity| {
            prop::collection::vec(0..size, arity).prop_map(move |args| Some((name, args)))
        };
        let (rare, common) = (3, size as u32 * size as u32 / 2);
        let node = prop_oneof![
            2 * size as u32 => Just(None),
            common => functor("f", 2),
            rare => functor(".", 2),
            rare => functor("f", 1),
            rare => functor("a", 0),
        ];
        prop::collection::vec(node, size)
    })
}

/// For each node, the one that stands for it once the first two are unified.
fn unified(graph: &[Node]) -> Option<Vec<usize>> {
    let mut class: Vec<usize> = (0..graph.len()).collect();
    let mut work = vec![(0, 1)];
    while let Some((left, right)) = work.pop() {
        let (mut gone, mut kept) = (class[left], class[right]);
        match (&graph[gone], &graph[kept]) {
            _ if gone == kept => continue,
            (Some((f, xs)), Some((g, ys))) if (f, xs.len()) == (g, ys.len()) => {
                work.extend(xs.iter().copied().zip(ys.iter().copied()));
            }
            (Some(_), Some(_)) => return None,
            (Some(_), None) => (gone, kept) = (kept, gone),
            (None, _) => {}
        }
        class
            .iter_mut()
            .filter(|own| **own == gone)
            .for_each(|own| *own = kept);
    }
    Some(class)
}

/// The list of a graph's variables, and the list of what each is to equal.
fn equations(graph: &[Node], class: &[usize], prefix: &str) -> [Term; 2] {
    let var = |node: usize| Term::var(&format!("{prefix}{}", class[node]));
    let value = |&node: &usize| match &graph[node] {
        Some((name, args)) => Term::compound(name, args.iter().copied().map(var)),
        None => var(node),
    };
    [
        Term::list((0..graph.len()).map(var)),
        Term::list(class.iter().map(value)),
    ]
}

proptest! {
    #![proptest_config(Config {
        cases: 200,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn unification_agrees_with_the_reference(graph in graphs()) {
        let separate: Vec<usize> = (0..graph.len()).collect();
        let expected = unified(&graph);
        let [nodes, values] = equations(&graph, &separate, "_N");
        let [wanted, merged] = equations(&graph, expected.as_ref().unwrap_or(&separate), "_W");
        let goal = "_Given = g(_Nodes, _Nodes, _Wanted, _Wanted), _Nodes = [_A, _B|_],
                    ( _A = _B -> _A == _B, _Nodes =@= _Wanted, X = true ; X = false )";
        let given = Term::compound("g", [nodes, values, wanted, merged]);
        let mut engine = Engine::new();
        let answer = engine.query(goal)?.bind("_Given", given)?.first()?;
        let outcome = answer.map(|answer| answer.get::<Term>("X")).transpose()?;
        prop_assert_eq!(outcome, Some(expected.is_some().into_term()));
    }
}
