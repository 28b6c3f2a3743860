//! Arrays, which get their dimensions while the program runs.

use basicc_program::{ArrayId, DEFAULT_BOUND, Error, Symbol, Type, Value};
use basicc_runtime::limits;

pub(crate) struct Arrays(Vec<Array>);

struct Array {
    ty: Type,
    /// How many subscripts each dimension takes; empty until the array has dimensions.
    extents: Vec<usize>,
    elements: Vec<Value>,
}

impl Arrays {
    pub(crate) fn new(symbols: &[Symbol]) -> Self {
        Self(symbols.iter().map(|symbol| Array::new(symbol.ty)).collect())
    }

    /// Moves each of the `old` arrays here, to the index that `places` gives for it.
    pub(crate) fn take_over(&mut self, old: Self, places: &[usize]) {
        places.iter().zip(old.0).for_each(|(&place, array)| self.0[place] = array);
    }

    pub(crate) fn dimension(&mut self, id: ArrayId, bounds: &[i32]) -> Result<(), Error> {
        let used: usize = self.0.iter().map(|array| array.elements.len() * array.weight()).sum();
        let array = &mut self.0[id.index()];
        if !array.extents.is_empty() {
            return Err(Error::REDIMENSIONED);
        }
        let extent = |&bound| usize::try_from(bound).map_or(usize::MAX, |bound: usize| bound + 1);
        let extents: Vec<_> = bounds.iter().map(extent).collect();
        let count = extents.iter().copied().fold(1, usize::saturating_mul);
        if count.saturating_mul(array.weight()) > limits::ARRAY_ELEMENTS - used {
            return Err(Error::OUT_OF_MEMORY);
        }
        array.elements.try_reserve_exact(count).map_err(|_| Error::OUT_OF_MEMORY)?;
        array.elements.resize(count, Value::zero(array.ty));
        array.extents = extents;
        Ok(())
    }

    pub(crate) fn erase(&mut self, id: ArrayId) -> Result<(), Error> {
        let array = &mut self.0[id.index()];
        if array.extents.is_empty() {
            return Err(Error::ILLEGAL_ARGUMENT);
        }
        *array = Array::new(array.ty);
        Ok(())
    }

    /// Finds an element, giving the array its default dimensions if it has none.
    pub(crate) fn ordinal(&mut self, id: ArrayId, subscripts: &[i32]) -> Result<usize, Error> {
        if self.0[id.index()].extents.is_empty() {
            self.dimension(id, &vec![DEFAULT_BOUND; subscripts.len()])?;
        }
        let extents = &self.0[id.index()].extents;
        if extents.len() != subscripts.len() {
            return Err(Error::SUBSCRIPT);
        }
        subscripts.iter().zip(extents).rev().try_fold(0, |ordinal, (&subscript, &extent)| {
            let within = usize::try_from(subscript).ok().filter(|&subscript| subscript < extent);
            within.map(|subscript| ordinal * extent + subscript).ok_or(Error::SUBSCRIPT)
        })
    }

    pub(crate) fn count(&self, id: ArrayId) -> usize {
        self.0[id.index()].elements.len()
    }

    pub(crate) fn element(&mut self, id: ArrayId, ordinal: usize) -> &mut Value {
        &mut self.0[id.index()].elements[ordinal]
    }
}

impl Array {
    fn new(ty: Type) -> Self {
        Self { ty, extents: Vec::new(), elements: Vec::new() }
    }

    fn weight(&self) -> usize {
        limits::element_weight(self.ty)
    }
}
