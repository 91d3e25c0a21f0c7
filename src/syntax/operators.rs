//! The tables through which a program changes its own syntax.

use crate::flags::Dialect;
use crate::term::{Atom, Atoms};
use Specifier::{Fx, Fy, Xf, Xfx, Xfy, Yf, Yfx};
use hashbrown::HashMap;
use std::collections::BTreeMap;

pub const MAX_PRIORITY: u16 = 1200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fixity {
    Prefix,
    Infix,
    Postfix,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Specifier {
    Fx,
    Fy,
    Xfx,
    Xfy,
    Yfx,
    Xf,
    Yf,
}

impl Specifier {
    pub fn from_name(name: &str) -> Option<Specifier> {
        [Fx, Fy, Xfx, Xfy, Yfx, Xf, Yf]
            .into_iter()
            .find(|specifier| specifier.name() == name)
    }

    pub fn name(self) -> &'static str {
        match self {
            Fx => "fx",
            Fy => "fy",
            Xfx => "xfx",
            Xfy => "xfy",
            Yfx => "yfx",
            Xf => "xf",
            Yf => "yf",
        }
    }

    pub fn fixity(self) -> Fixity {
        match self {
            Fx | Fy => Fixity::Prefix,
            Xfx | Xfy | Yfx => Fixity::Infix,
            Xf | Yf => Fixity::Postfix,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Operator {
    pub priority: u16,
    pub specifier: Specifier,
}

impl Operator {
    /// The highest priority of the left operand.
    pub fn left(self) -> u16 {
        self.priority - u16::from(!matches!(self.specifier, Yfx | Yf))
    }

    /// The highest priority of the right operand.
    pub fn right(self) -> u16 {
        self.priority - u16::from(!matches!(self.specifier, Xfy | Fy))
    }
}

/// Whose operators are in force.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    /// The module's own, then those of the modules that it inherits from.
    Module(Atom),
    /// The module's own, then the whole default table, whatever the dialect and the program.
    Library(Atom),
}

impl Scope {
    pub const USER: Scope = Scope::Module(Atom::USER);
}

type Rows = &'static [(u16, Specifier, &'static [&'static str])];

/// Prefix operators in every dialect, which ISO knows only as atoms.
pub(super) const DIRECTIVES: &[&str] = &[
    "dynamic",
    "discontiguous",
    "initialization",
    "meta_predicate",
    "multifile",
];

/// ISO's table, with modules, the soft cut and the directives.
const COMMON: Rows = &[
    (1200, Xfx, &[":-", "-->"]),
    (1200, Fx, &[":-", "?-"]),
    (1150, Fx, DIRECTIVES),
    (1100, Xfy, &[";"]),
    (1050, Xfy, &["->", "*->"]),
    (1000, Xfy, &[","]),
    (900, Fy, &["\\+"]),
    (
        700,
        Xfx,
        &["=", "\\=", "==", "\\==", "@<", "@>", "@=<", "@>=", "=.."],
    ),
    (700, Xfx, &["is", "=:=", "=\\=", "<", ">", "=<", ">="]),
    (600, Xfy, &[":"]),
    (500, Yfx, &["+", "-", "/\\", "\\/"]),
    (400, Yfx, &["*", "/", "//", "rem", "mod", "div", "<<", ">>"]),
    (200, Xfx, &["**"]),
    (200, Xfy, &["^"]),
    (200, Fy, &["-", "+", "\\"]),
];

/// What a program in the iso dialect does not see.
const EXTENSIONS: Rows = &[
    (1200, Xfx, &["=>"]),
    (
        1150,
        Fx,
        &["module_transparent", "public", "table", "volatile"],
    ),
    (1150, Fx, &["thread_local", "thread_initialization"]),
    (1105, Xfy, &["|"]),
    (800, Xfx, &[":="]),
    (700, Xfx, &["=@=", "\\=@=", "as", ">:<", ":<"]),
    (400, Yfx, &["xor", "rdiv"]),
];

/// What only the swi dialect has.
const SWI: Rows = &[(1, Fx, &["$"])];

/// What only the sicstus dialect has.
const SICSTUS: Rows = &[(1150, Fx, &["block", "mode"]), (1100, Xfy, &["do"])];

/// A name's prefix, infix and postfix definitions, indexed by [`Fixity`].
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Roles([Option<Operator>; 3]);

impl Roles {
    #[inline]
    pub fn get(self, fixity: Fixity) -> Option<Operator> {
        self.0[fixity as usize]
    }

    #[inline]
    pub fn any(self) -> bool {
        self.0.iter().any(Option::is_some)
    }

    /// Fills the roles that are not declared here from those of an ancestor module.
    fn inherit(&mut self, farther: Roles) {
        for (role, farther) in self.0.iter_mut().zip(farther.0) {
            *role = role.or(farther);
        }
    }
}

#[derive(Clone, Copy, Default)]
struct Entry {
    default: Roles,
    /// The dialect hides `default` from programs. The built-in libraries still see it.
    hidden: bool,
    /// Some module has a declaration for the name.
    declared: bool,
}

/// Every module's operators, and the character conversions.
pub struct Operators {
    /// Every name that is or was an operator anywhere.
    names: HashMap<Atom, Entry>,
    /// By module and name.
    declared: HashMap<(Atom, Atom), Roles>,
    /// What a module inherits from, if that is not `user`.
    parents: HashMap<Atom, Atom>,
    /// The table of `char_conversion/2`, without the characters that stay as they are.
    pub conversions: BTreeMap<char, char>,
}

impl Operators {
    pub fn new(dialect: Dialect, atoms: &mut Atoms) -> Operators {
        let mut names = HashMap::<Atom, Entry>::with_capacity(64);
        let own = match dialect {
            Dialect::Sicstus => SICSTUS,
            Dialect::Swi => SWI,
            Dialect::Iso => &[],
        };
        let is_iso = dialect == Dialect::Iso;
        for (rows, hidden) in [(COMMON, false), (EXTENSIONS, is_iso), (own, false)] {
            for &(priority, specifier, texts) in rows {
                for text in texts {
                    let entry = names.entry(atoms.intern(text)).or_default();
                    entry.default.0[specifier.fixity() as usize] = Some(Operator {
                        priority,
                        specifier,
                    });
                    entry.hidden = hidden;
                }
            }
        }
        Operators {
            names,
            declared: HashMap::new(),
            parents: HashMap::from([(Atom::USER, Atom::SYSTEM)]),
            conversions: BTreeMap::new(),
        }
    }

    pub fn mark_atoms(&self, marks: &mut crate::term::AtomMarks) {
        marks.atoms(self.names.keys().copied());
        marks.atoms(self.declared.keys().map(|&(module, _)| module));
        marks.atoms(
            self.parents
                .iter()
                .flat_map(|(&module, &parent)| [module, parent]),
        );
    }

    /// Declares an operator in a module; priority 0 removes it there.
    pub fn define(&mut self, module: Atom, name: Atom, operator: Operator) {
        self.names.entry(name).or_default().declared = true;
        let roles = self.declared.entry((module, name)).or_default();
        roles.0[operator.specifier.fixity() as usize] = Some(operator);
    }

    /// Makes a module inherit another's operators. The caller has ruled out a cycle.
    pub fn set_parent(&mut self, module: Atom, parent: Atom) {
        self.parents.insert(module, parent);
    }

    fn parent(&self, module: Atom) -> Option<Atom> {
        let declared = self.parents.get(&module).copied();
        (module != Atom::SYSTEM).then(|| declared.unwrap_or(Atom::USER))
    }

    pub fn get(&self, scope: Scope, name: Atom, fixity: Fixity) -> Option<Operator> {
        self.roles(scope, name).get(fixity)
    }

    /// Every operator in force, in the order in which the names were interned.
    pub fn visible(&self, scope: Scope) -> Vec<(Atom, Operator)> {
        let mut names: Vec<Atom> = self.names.keys().copied().collect();
        names.sort_by_key(|name| name.index());
        let operators = |name| {
            self.roles(scope, name)
                .0
                .into_iter()
                .flatten()
                .map(move |operator| (name, operator))
        };
        names.into_iter().flat_map(operators).collect()
    }

    #[inline(always)]
    pub(super) fn roles(&self, scope: Scope, name: Atom) -> Roles {
        match self.names.get(&name) {
            None => Roles::default(),
            Some(entry) if !entry.declared && !entry.hidden => entry.default,
            Some(entry) => self.roles_by_scope(scope, name, entry),
        }
    }

    fn roles_by_scope(&self, scope: Scope, name: Atom, entry: &Entry) -> Roles {
        let (Scope::Module(module) | Scope::Library(module)) = scope;
        let is_library = scope == Scope::Library(module);
        let mut roles = Roles::default();
        let mut next = entry.declared.then_some(module);
        while let Some(module) = next {
            if let Some(&declared) = self.declared.get(&(module, name)) {
                roles.inherit(declared);
            }
            next = self.parent(module).filter(|_| !is_library);
        }
        if is_library || !entry.hidden {
            roles.inherit(entry.default);
        }
        // A declaration of priority 0 hides the operator.
        Roles(
            roles
                .0
                .map(|role| role.filter(|operator| operator.priority > 0)),
        )
    }
}
