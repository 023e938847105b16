//! Packs many pictures into the pages of one texture.

use etagere::{AtlasAllocator, size2};
use footlight_formats::atlas::Padding;
use glam::{UVec2, Vec2};
use image::RgbaImage;

use super::texture_set::AtlasFrame;

/// Packs images, each with its pivot. With no `page_size`, they go into the first power-of-two sheet that has room.
pub(super) fn pack(
    pictures: &[(RgbaImage, Vec2)],
    padding: Padding,
    page_size: Option<UVec2>,
    largest: u32,
) -> Option<(Vec<RgbaImage>, Vec<AtlasFrame>)> {
    const MAX_PAGES: u32 = 64;
    let border = padding.inner + padding.extruded;
    let cells: Vec<UVec2> =
        pictures.iter().map(|(picture, _)| UVec2::from(picture.dimensions()) + 2 * border + padding.margin).collect();
    let area: u64 = cells.iter().map(|cell| u64::from(cell.x) * u64::from(cell.y)).sum();
    let smallest = cells.iter().fold(UVec2::ONE, |size, &cell| size.max(cell)).map(u32::next_power_of_two);
    let grow = |size: &UVec2| Some(*size * if size.x <= size.y { UVec2::new(2, 1) } else { UVec2::new(1, 2) });
    let limit = page_size.unwrap_or(UVec2::MAX).min(UVec2::splat(largest));
    let sizes = std::iter::successors(Some(smallest), grow).take_while(|size| size.cmple(limit).all());
    let mut roomy = sizes.filter(|size| u64::from(size.element_product()) >= area);
    let one_page = roomy.find_map(|size| Some((size, arrange(&cells, size, 1)?)));
    let (size, places) =
        one_page.or_else(|| Some((page_size.and(Some(limit))?, arrange(&cells, limit, MAX_PAGES)?)))?;

    let page_count = places.iter().map(|&(page, _)| page + 1).max().unwrap_or(1);
    let mut pages = vec![RgbaImage::new(size.x, size.y); page_count as usize];
    let frames = pictures.iter().zip(places).map(|((picture, pivot), (page, corner))| {
        let origin = corner + padding.extruded;
        let size = UVec2::from(picture.dimensions()) + 2 * padding.inner;
        // Inner padding is transparent, so with it there is no edge to extrude.
        paste(
            &mut pages[page as usize],
            picture,
            corner + border,
            if padding.inner == 0 { padding.extruded } else { 0 },
        );
        AtlasFrame { origin: origin.as_vec2(), size: size.as_vec2(), pivot: *pivot, page, polygon: None }
    });
    let frames = frames.collect();
    Some((pages, frames))
}

/// Returns each cell's page, and its corner there.
fn arrange(cells: &[UVec2], size: UVec2, max_pages: u32) -> Option<Vec<(u32, UVec2)>> {
    let mut pages: Vec<_> = (0..max_pages).map(|_| AtlasAllocator::new(size2(size.x as i32, size.y as i32))).collect();
    let (mut tallest_first, mut places): (Vec<usize>, _) =
        ((0..cells.len()).collect(), vec![(0, UVec2::ZERO); cells.len()]);
    tallest_first.sort_by_key(|&index| std::cmp::Reverse(cells[index].y));
    for index in tallest_first {
        let cell = size2(cells[index].x as i32, cells[index].y as i32);
        let (page, room) =
            (0..).zip(&mut pages).find_map(|(page, allocator)| Some((page, allocator.allocate(cell)?)))?;
        places[index] = (page, UVec2::new(room.rectangle.min.x as u32, room.rectangle.min.y as u32));
    }
    Some(places)
}

/// Copies the picture to `at`, and repeats its edges `extruded` pixels outward.
fn paste(sheet: &mut RgbaImage, picture: &RgbaImage, at: UVec2, extruded: u32) {
    let sheet_width = sheet.width() as usize;
    let width = picture.width() as usize;
    let reach = extruded as usize;
    let to = sheet.as_chunks_mut::<4>().0;
    let from = picture.as_chunks::<4>().0;
    for y in at.y - extruded..at.y + picture.height() + extruded {
        let source = &from[y.saturating_sub(at.y).min(picture.height() - 1) as usize * width..][..width];
        let row = &mut to[y as usize * sheet_width + at.x as usize - reach..][..width + 2 * reach];
        row[..reach].fill(source[0]);
        row[reach..][..width].copy_from_slice(source);
        row[reach + width..].fill(source[width - 1]);
    }
}
