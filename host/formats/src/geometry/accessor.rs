//! Reads glTF accessors. The `gltf` crate's own readers panic on files that break the specification.

use gltf::Accessor;
use gltf::accessor::DataType;
use gltf::accessor::sparse::IndexType;
use gltf::buffer::View;

/// Every number of an accessor whose elements have one of these widths.
pub fn read(accessor: &Accessor, buffers: &[Vec<u8>], widths: &[usize]) -> Result<Vec<f64>, String> {
    let width = accessor.dimensions().multiplicity();
    let kind = accessor.data_type();
    let index = accessor.index();
    if !widths.contains(&width) {
        return Err(format!("accessor {index} has elements of {width} numbers, and this use takes {widths:?}"));
    }
    let length = accessor.count() * width;
    let numbers = || {
        let mut numbers = match accessor.view() {
            Some(view) => read_view(&view, buffers, accessor.offset(), [accessor.count(), width], kind)?,
            None => vec![0.0; length],
        };
        if let Some(sparse) = accessor.sparse().filter(|sparse| sparse.count() > 0) {
            let places = sparse.indices();
            let values = sparse.values();
            let place_kind = match places.index_type() {
                IndexType::U8 => DataType::U8,
                IndexType::U16 => DataType::U16,
                IndexType::U32 => DataType::U32,
            };
            let places = read_view(&places.view(), buffers, places.offset(), [sparse.count(), 1], place_kind)?;
            let values = read_view(&values.view(), buffers, values.offset(), [sparse.count(), width], kind)?;
            for (place, value) in places.into_iter().zip(values.chunks_exact(width)) {
                numbers.chunks_exact_mut(width).nth(place as usize)?.copy_from_slice(value);
            }
        }
        Some(numbers)
    };
    let mut numbers = numbers().ok_or_else(|| format!("accessor {index} reaches past its buffer"))?;
    let full_scale = match kind {
        DataType::I8 => i8::MAX.into(),
        DataType::U8 => u8::MAX.into(),
        DataType::I16 => i16::MAX.into(),
        DataType::U16 => u16::MAX.into(),
        DataType::U32 | DataType::F32 => 1.0,
    };
    if accessor.normalized() {
        for number in numbers.iter_mut() {
            *number = (*number / full_scale).max(-1.0);
        }
    }
    Ok(numbers)
}

pub fn read_floats(accessor: &Accessor, buffers: &[Vec<u8>], widths: &[usize]) -> Result<Vec<f32>, String> {
    Ok(read(accessor, buffers, widths)?.into_iter().map(|number| number as f32).collect())
}

fn read_view(view: &View, buffers: &[Vec<u8>], offset: usize, shape: [usize; 2], kind: DataType) -> Option<Vec<f64>> {
    let bytes = buffers.get(view.buffer().index())?.get(view.offset()..)?.get(..view.length())?.get(offset..)?;
    let [count, width] = shape;
    let mut numbers = Vec::new();
    let stride = view.stride().unwrap_or(0).max(width * kind.size());
    for element in 0..count {
        let element = bytes.get(element.checked_mul(stride)?..)?.get(..width * kind.size())?;
        numbers.extend(element.chunks_exact(kind.size()).map(|bytes| match (kind, bytes) {
            (DataType::I8, &[a]) => f64::from(a as i8),
            (DataType::U8, &[a]) => a.into(),
            (DataType::I16, &[a, b]) => i16::from_le_bytes([a, b]).into(),
            (DataType::U16, &[a, b]) => u16::from_le_bytes([a, b]).into(),
            (DataType::U32, &[a, b, c, d]) => u32::from_le_bytes([a, b, c, d]).into(),
            (_, &[a, b, c, d]) => f32::from_le_bytes([a, b, c, d]).into(),
            _ => 0.0,
        }));
    }
    Some(numbers)
}
