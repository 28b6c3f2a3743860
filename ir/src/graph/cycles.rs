//! Strongly connected components, by Tarjan's algorithm.

use smallvec::SmallVec;

/// The strongly connected components that hold a cycle, in a graph of `count` nodes.
pub(crate) fn cycles(
    count: usize,
    successors: impl Fn(usize) -> SmallVec<[usize; 2]>,
) -> Vec<Vec<usize>> {
    const UNSEEN: usize = usize::MAX;
    const DONE: usize = usize::MAX - 1;
    // Where each node stands on `open`, and the lowest such place that it can reach.
    let (mut place, mut lowest) = (vec![UNSEEN; count], vec![UNSEEN; count]);
    let (mut open, mut found) = (Vec::new(), Vec::new());
    let mut path: Vec<(usize, smallvec::IntoIter<[usize; 2]>)> = Vec::new();
    for root in 0..count {
        let mut entering = (place[root] == UNSEEN).then_some(root);
        loop {
            if let Some(node) = entering.take() {
                place[node] = open.len();
                open.push(node);
                path.push((node, successors(node).into_iter()));
            }
            let Some((node, rest)) = path.last_mut() else { break };
            let node = *node;
            match rest.next() {
                Some(next) if place[next] == UNSEEN => entering = Some(next),
                Some(next) => lowest[node] = lowest[node].min(place[next]),
                None => {
                    path.pop();
                    if lowest[node] >= place[node] {
                        let is_cycle = lowest[node] == place[node];
                        let members = open.split_off(place[node]);
                        members.iter().for_each(|&member| place[member] = DONE);
                        found.extend(is_cycle.then_some(members));
                    } else if let Some(&(parent, _)) = path.last() {
                        lowest[parent] = lowest[parent].min(lowest[node]);
                    }
                }
            }
        }
    }
    found
}

#[cfg(test)]
mod tests {
    #[test]
    fn finds_cycles_and_self_loops_only() {
        let edges: [&[usize]; 7] = [&[1], &[2, 4], &[3], &[1], &[4, 5], &[6], &[]];
        let found = super::cycles(edges.len(), |node| edges[node].into());
        assert_eq!(found, [vec![4], vec![1, 2, 3]]);
    }
}
