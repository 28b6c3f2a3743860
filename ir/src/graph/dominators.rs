//! Immediate dominators, by the simple form of Lengauer and Tarjan's algorithm.
//!
//! The usual iterative method climbs the tree once for each edge, which takes quadratic time when a
//! long program has many far jumps.

/// The immediate dominator of each node that can be reached from node 0, which is its own.
pub(super) fn dominators<I: Iterator<Item = usize>>(
    count: usize,
    successors: impl Fn(usize) -> I,
) -> Vec<Option<usize>> {
    // From here on a node is known by its place in the search.
    let Search { nodes, parents, predecessors } = Search::of(count, successors);
    let places = || Vec::from_iter(0..nodes.len());
    let mut forest = Forest { semidominators: places(), ancestors: places(), best: places() };
    let mut found = vec![0; nodes.len()];
    // For each node, those whose semidominator it is.
    let mut waiting = vec![Vec::new(); nodes.len()];
    for node in (1..nodes.len()).rev() {
        for &source in &predecessors[node] {
            let best = forest.best_above(source);
            forest.semidominators[node] =
                forest.semidominators[node].min(forest.semidominators[best]);
        }
        waiting[forest.semidominators[node]].push(node);
        let parent = parents[node];
        forest.ancestors[node] = parent;
        for below in std::mem::take(&mut waiting[parent]) {
            // Either the semidominator dominates it, or it shares the dominator of `best`.
            let best = forest.best_above(below);
            found[below] = if forest.semidominators[best] < parent { best } else { parent };
        }
    }
    let mut dominators = vec![None; count];
    for node in 0..nodes.len() {
        if found[node] != forest.semidominators[node] {
            found[node] = found[found[node]];
        }
        dominators[nodes[node]] = Some(nodes[found[node]]);
    }
    dominators
}

/// A depth-first search. Each list is in the order in which it found the nodes, and the last two
/// hold places in that order.
struct Search {
    nodes: Vec<usize>,
    parents: Vec<usize>,
    predecessors: Vec<Vec<usize>>,
}

impl Search {
    fn of<I: Iterator<Item = usize>>(count: usize, successors: impl Fn(usize) -> I) -> Self {
        let mut search = Self { nodes: Vec::new(), parents: Vec::new(), predecessors: Vec::new() };
        let mut places = vec![None; count];
        let mut edges = vec![(0, 0)];
        while let Some((source, node)) = edges.pop() {
            let place = *places[node].get_or_insert_with(|| {
                let place = search.nodes.len();
                search.nodes.push(node);
                search.parents.push(source);
                search.predecessors.push(Vec::new());
                edges.extend(successors(node).map(|next| (place, next)));
                place
            });
            search.predecessors[place].push(source);
        }
        search
    }
}

/// The part of the search's tree that has been dealt with.
struct Forest {
    /// For each node, the earliest from which a path leads to it through later nodes only.
    semidominators: Vec<usize>,
    /// A link towards the root of each node's tree. A root has itself.
    ancestors: Vec<usize>,
    /// The node with the earliest semidominator, from each node up to but without its ancestor.
    best: Vec<usize>,
}

impl Forest {
    /// The node with the earliest semidominator, from `node` up to but without its root. Links the
    /// nodes on the way straight to the root, for next time.
    fn best_above(&mut self, node: usize) -> usize {
        let is_root = |node: usize| self.ancestors[node] == node;
        let upwards = std::iter::successors(Some(node), |&it| Some(self.ancestors[it]));
        let path: Vec<_> = upwards.take_while(|&it| !is_root(self.ancestors[it])).collect();
        for below in path.into_iter().rev() {
            let above = self.ancestors[below];
            if self.semidominators[self.best[above]] < self.semidominators[self.best[below]] {
                self.best[below] = self.best[above];
            }
            self.ancestors[below] = self.ancestors[above];
        }
        self.best[node]
    }
}

#[cfg(test)]
mod tests {
    /// The nodes that can be reached without passing through `avoided`.
    fn reached(edges: &[Vec<usize>], avoided: usize) -> Vec<bool> {
        let (mut seen, mut pending) = (vec![false; edges.len()], vec![0]);
        while let Some(node) = pending.pop() {
            if node != avoided && !std::mem::replace(&mut seen[node], true) {
                pending.extend(&edges[node]);
            }
        }
        seen
    }

    #[test]
    fn fuzz_dominators_against_their_definition() {
        for mut rng in basicc_fuzzing::rounds(2000) {
            let count = rng.usize(1..20);
            let targets = |_| (0..rng.usize(1..4)).map(|_| rng.usize(..count)).collect();
            let edges: Vec<Vec<usize>> = (0..count).map(targets).collect();
            let found = super::dominators(count, |node| edges[node].iter().copied());
            let without: Vec<_> = (0..=count).map(|avoided| reached(&edges, avoided)).collect();
            for node in 1..count {
                // Of the nodes that dominate it, the nearest is the one that dominates fewest.
                let strict = (0..count).filter(|&above| above != node && !without[above][node]);
                let spared = |&above: &usize| without[above].iter().filter(|&&it| it).count();
                let nearest = strict.max_by_key(spared).filter(|_| without[count][node]);
                assert_eq!(found[node], nearest, "node {node} of {edges:?}");
            }
        }
    }
}
