//! Enumerates the D-terms of one level, each once, on a stack of nodes.

use super::Level;
use std::ops::ControlFlow;

pub type Flow = ControlFlow<()>;

/// The axioms are nodes `0..axioms`, and the compound nodes follow, as their major and minor premises.
pub struct Stack {
    pub axioms: usize,
    pub nodes: Vec<[usize; 2]>,
}

pub trait Visitor {
    /// A node is about to be pushed. False leaves out all D-terms that have it.
    fn push(&mut self, _premises: [usize; 2]) -> bool {
        true
    }

    fn pop(&mut self) {}

    fn visit(&mut self, stack: &Stack, root: usize) -> Flow;
}

struct Enumerator<'v, V> {
    level: Level,
    stack: Stack,
    visitor: &'v mut V,
}

/// What to do with a finished subterm, given its root and what it has cost: its new nodes, or its height.
type Then<'t, E> = &'t mut dyn FnMut(&mut E, usize, usize) -> Flow;

pub fn enumerate<V: Visitor>(level: Level, size: usize, axioms: usize, visitor: &mut V) -> Flow {
    let mut enumerator = Enumerator { level, stack: Stack { axioms, nodes: Vec::new() }, visitor };
    if matches!(level, Level::Psp | Level::Prime) && size > 0 {
        let mut pairs = (0..axioms).flat_map(|major| (0..axioms).map(move |minor| [major, minor]));
        return pairs.try_for_each(|pair| enumerator.with(pair, |this, top| this.chains(top, size - 1)));
    }
    enumerator.terms(size, &mut |this, root, cost| {
        if cost == size { this.visitor.visit(&this.stack, root) } else { Flow::Continue(()) }
    })
}

impl<V: Visitor> Enumerator<'_, V> {
    fn with(&mut self, premises: [usize; 2], then: impl FnOnce(&mut Self, usize) -> Flow) -> Flow {
        if !self.visitor.push(premises) {
            return Flow::Continue(());
        }
        self.stack.nodes.push(premises);
        let flow = then(self, self.stack.axioms + self.stack.nodes.len() - 1);
        self.stack.nodes.pop();
        self.visitor.pop();
        flow
    }

    /// Goes on from `top` with steps whose other premise is an axiom or, by PSP level, any subproof.
    fn chains(&mut self, top: usize, steps: usize) -> Flow {
        let Some(rest) = steps.checked_sub(1) else { return self.visitor.visit(&self.stack, top) };
        let partners = if self.level == Level::Psp { top + 1 } else { self.stack.axioms };
        let pairs = (0..partners).flat_map(|other| [Some([top, other]), (other != top).then_some([other, top])]);
        pairs.flatten().try_for_each(|pair| self.with(pair, |this, top| this.chains(top, rest)))
    }

    /// All D-terms that cost at most `budget`. By compacted size, a finished subterm is free to use again.
    fn terms(&mut self, budget: usize, then: Then<Self>) -> Flow {
        let (shares, by_height) = (self.level == Level::Compacted, self.level == Level::Height);
        let free = self.stack.axioms + if shares { self.stack.nodes.len() } else { 0 };
        (0..free).try_for_each(|node| then(self, node, 0))?;
        let Some(below) = budget.checked_sub(1) else { return Flow::Continue(()) };
        self.terms(below, &mut |this, major, left| {
            this.terms(if by_height { below } else { below - left }, &mut |this, minor, right| {
                if shares && this.stack.nodes.contains(&[major, minor]) {
                    return Flow::Continue(());
                }
                this.with([major, minor], |this, node| {
                    then(this, node, 1 + if by_height { left.max(right) } else { left + right })
                })
            })
        })
    }
}
