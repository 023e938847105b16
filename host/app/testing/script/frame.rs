//! What `host:frame()` returns, and the assertions on its pixels.

use std::rc::Rc;

use footlight_lua::bind::{Fields, List, Module, read};
use footlight_lua::{Failure, Outcome, args};
use footlight_pipeline::trace::numbers;
use footlight_tree::parse_color;
use glam::Vec4;
use image::RgbaImage;
use mlua::{AnyUserData, Lua, Table, Variadic};

use super::Session;
use crate::picture::{Channels, Picture, encode_png};
use crate::testing::compare::Tolerance;
use crate::testing::golden;
use crate::testing::golden::Origin;

#[derive(Clone)]
struct LuaPicture(Rc<Picture>, Origin);

/// What a pixel should be. Channels that are left out are not compared.
enum Expected {
    /// The numbers are in the picture's own units.
    Numbers(Vec<f32>),
    /// The channels run from 0 to 1.
    Color(Vec<f32>),
}

args! {
    LuaPicture, "a frame (call its methods with a colon)", |value| {
        value.as_table()?.raw_get::<AnyUserData>("pixels").ok()?.borrow::<Self>().ok().map(|frame| frame.clone())
    };
    Expected, "a colour like \"#336699\", a vector4, a number or a list of up to four", |value| match value.as_string() {
        Some(text) => {
            let (color, has_alpha) = (parse_color(&text.to_str().ok()?)?, matches!(text.as_bytes().len(), 5 | 9));
            Some(Self::Color(color.to_array()[..if has_alpha { 4 } else { 3 }].to_vec()))
        }
        None => Vec4::read(value).map(|color| Self::Color(color.to_array().into())).or_else(|| {
            let listed = List::read(value).map(|list| list.0).or(f32::read(value).map(|number| vec![number]));
            listed.filter(|numbers| (1..=4).contains(&numbers.len())).map(Self::Numbers)
        }),
    };
}

pub fn wrap(lua: &Lua, picture: Picture, origin: Origin, methods: &Table) -> Outcome<Table> {
    let frame = lua.create_table_from(["width", "height"].into_iter().zip(picture.size()))?;
    frame.raw_set("pixels", lua.create_any_userdata(LuaPicture(picture.into(), origin))?)?;
    frame.set_metatable(Some(methods.clone()))?;
    Ok(frame)
}

/// Returns the methods of a frame.
pub fn install(footlight: &Module<Rc<Session>>) -> Outcome<Table> {
    footlight.add("png(rows)", |call, (List(rows),): (List<List<String>>,)| {
        let byte = |text: &String| Some((parse_color(text)? * 255.0).round().to_array().map(|channel| channel as u8));
        let bytes: Option<Vec<_>> = rows.iter().flat_map(|row| &row.0).map(byte).collect();
        let width = rows
            .first()
            .map(|first| first.0.len())
            .filter(|&width| width > 0 && rows.iter().all(|row| row.0.len() == width));
        let image = width
            .zip(bytes)
            .and_then(|(width, bytes)| RgbaImage::from_raw(width as u32, rows.len() as u32, bytes.concat()));
        let image =
            image.ok_or_else(|| Failure::new("`rows` must be lists of one length, of colours like \"#336699\""))?;
        Ok(call.lua.create_string(encode_png(&image.into()))?)
    })?;
    let frame = footlight.class("frame")?;
    let methods = frame.table.clone();
    frame.add("opaque(self)", move |call, (frame,): (LuaPicture,)| {
        wrap(call.lua, frame.0.opaque(), frame.1, &methods)
    })?;
    frame.add("save(self, path)", |call, (frame, name): (LuaPicture, String)| {
        frame.0.save(&call.output_path(&name, ".png")?, true).map_err(|error| Failure::new(error.to_string()))
    })?;
    add_probes(&frame)?;
    add_comparisons(&frame)?;
    Ok(frame.table)
}

fn add_probes(frame: &Module<Rc<Session>>) -> Outcome {
    frame.add("pixel(self, x, y)", |_, (frame, x, y): (LuaPicture, _, _)| {
        Ok(Variadic::from_iter(frame.pixel(x, y)?.into_iter().take(frame.channel_count())))
    })?;
    frame.add(
        "assert_pixel(self, x, y, expected, [tolerance])",
        |_, (frame, x, y, expected, tolerance): (LuaPicture, _, _, _, _)| {
            frame.assert_region([x, y], [1, 1], &frame.probe(expected, tolerance)?)
        },
    )?;
    frame.add(
        "assert_region(self, x, y, width, height, expected, [tolerance])",
        |_, (frame, x, y, width, height, expected, tolerance): (LuaPicture, _, _, _, _, _, _)| {
            frame.assert_region([x, y], [width, height], &frame.probe(expected, tolerance)?)
        },
    )?;
    frame.add("assert_all(self, expected, [tolerance])", |_, (frame, expected, tolerance): (LuaPicture, _, _)| {
        frame.assert_region([0, 0], frame.0.size(), &frame.probe(expected, tolerance)?)
    })?;
    frame.add(
        "mean(self, [x], [y], [width], [height])",
        |_, (frame, x, y, width, height): (LuaPicture, Option<_>, Option<_>, Option<_>, Option<_>)| {
            let origin = [x.unwrap_or(0), y.unwrap_or(0)];
            let [whole_width, whole_height] = frame.0.size();
            let size: [u32; 2] = [width.unwrap_or(whole_width), height.unwrap_or(whole_height)];
            let sums = frame.region(origin, size)?.fold([0.0; 4], |sums: [f64; 4], (_, pixel)| {
                [0, 1, 2, 3].map(|index| sums[index] + f64::from(pixel[index]))
            });
            Ok(Variadic::from_iter(
                sums.into_iter().take(frame.channel_count()).map(|sum| sum / f64::from(size[0] * size[1])),
            ))
        },
    )?;
    frame.add("count(self, expected, [tolerance])", |_, (frame, expected, tolerance): (LuaPicture, _, _)| {
        let probe = frame.probe(expected, tolerance)?;
        Ok(frame.region([0, 0], frame.0.size())?.filter(|(_, pixel)| probe.accepts(pixel)).count())
    })
}

fn add_comparisons(frame: &Module<Rc<Session>>) -> Outcome {
    frame.add(
        "assert_matches(self, name, [tolerance])",
        |session, (frame, name, options): (LuaPicture, String, _)| {
            let image = frame.image()?;
            Ok(session.goldens.check_picture(
                &name,
                &image,
                &frame.1,
                tolerance(&options, &image)?,
                &mut session.outcome.borrow_mut(),
            )?)
        },
    )?;
    frame.add(
        "assert_alike(self, other, [tolerance])",
        |session, (frame, other, options): (LuaPicture, LuaPicture, _)| {
            let actual = frame.image()?;
            let expected = other.image()?;
            let Some((problem, difference)) = golden::compare(&expected, &actual, tolerance(&options, &actual)?) else {
                return Ok(());
            };
            session.outcome.borrow_mut().mismatches.push(golden::mismatch(
                "two frames",
                Some(&expected),
                &actual,
                difference.as_ref(),
            ));
            Err(Failure::new(problem))
        },
    )?;
    frame.add("assert_unlike(self, other, [tolerance])", |_, (frame, other, options): (LuaPicture, LuaPicture, _)| {
        let actual = frame.image()?;
        let other = other.image()?;
        golden::compare(&other, &actual, tolerance(&options, &actual)?)
            .map(drop)
            .ok_or_else(|| Failure::new("the frames are alike"))
    })
}

fn tolerance(options: &Fields, image: &RgbaImage) -> Outcome<Tolerance> {
    options.allow_only(&["channel", "pixels"])?;
    let default = Tolerance::default_for(image);
    let channel =
        u8::try_from(options.get_or::<u32>("channel", default.channel.into())?).ok().filter(|&limit| limit < u8::MAX);
    let pixels = options.get_or("pixels", default.pixels as u32)? as usize;
    let forgives_patches = options.get::<Option<u32>>("pixels")?.is_some();
    let tolerance = channel.filter(|_| pixels < image.pixels().len()).map(|channel| Tolerance {
        channel,
        pixels,
        forgives_patches,
    });
    tolerance.ok_or_else(|| Failure::new("no picture could fail with that tolerance"))
}

/// A pixel's first channels, and how far from them each may be.
struct Probe(Vec<f32>, f32);

impl Probe {
    fn accepts(&self, pixel: &[f32; 4]) -> bool {
        self.0.iter().zip(pixel).all(|(expected, actual)| (expected - actual).abs() <= self.1)
    }
}

impl LuaPicture {
    fn channel_count(&self) -> usize {
        if matches!(self.0.channels(), Channels::Depth | Channels::Stencil) { 1 } else { 4 }
    }

    fn pixel(&self, x: u32, y: u32) -> Outcome<[f32; 4]> {
        let [width, height] = self.0.size();
        self.0.pixel(x, y).ok_or_else(|| Failure::new(format!("({x}, {y}) is outside the {width}x{height} frame")))
    }

    fn region(
        &self,
        [x, y]: [u32; 2],
        [width, height]: [u32; 2],
    ) -> Outcome<impl Iterator<Item = ([u32; 2], [f32; 4])>> {
        if width == 0 || height == 0 {
            return Err(Failure::new("the region is empty"));
        }
        self.pixel(x.saturating_add(width - 1), y.saturating_add(height - 1))?;
        let points = (y..y + height).flat_map(move |y| (x..x + width).map(move |x| [x, y]));
        Ok(points.filter_map(|[x, y]| Some(([x, y], self.0.pixel(x, y)?))))
    }

    fn probe(&self, expected: Expected, tolerance: mlua::Value) -> Outcome<Probe> {
        // Drivers may around a colour either way, and a half float has three decimals.
        let (scale, default) = match self.0.channels() {
            Channels::Rgba8 => (255.0, 1.0),
            Channels::RgbaFloat => (1.0, 1e-3),
            Channels::Depth => (1.0, 1e-5),
            Channels::Stencil => (1.0, 0.0),
        };
        let numbers = match expected {
            Expected::Numbers(numbers) => numbers,
            Expected::Color(fractions) if scale > 1.0 => {
                fractions.iter().map(|fraction| (fraction * scale).round()).collect()
            }
            Expected::Color(fractions) => fractions,
        };
        if numbers.len() > self.channel_count() {
            return Err(Failure::new("a depth or stencil pixel is one number"));
        }
        Ok(Probe(numbers, read::<Option<f32>>("tolerance", &tolerance)?.unwrap_or(default)))
    }

    fn assert_region(&self, origin: [u32; 2], size: [u32; 2], probe: &Probe) -> Outcome {
        let mut wrong = self.region(origin, size)?.filter(|(_, pixel)| !probe.accepts(pixel));
        let Some(([x, y], pixel)) = wrong.next() else { return Ok(()) };
        let show = |values: &[f32]| match self.0.channels() {
            Channels::Rgba8 => {
                let hex: String = values.iter().map(|&value| format!("{:02x}", value as u8)).collect();
                format!("#{hex} ({})", numbers(values))
            }
            _ => values.iter().map(f32::to_string).collect::<Vec<_>>().join(" "),
        };
        let message =
            format!("pixel ({x}, {y}) is {}, and should be {}", show(&pixel[..self.channel_count()]), show(&probe.0));
        Err(Failure::new(match wrong.count() {
            0 => message,
            others => format!("{message}; {others} more of the {} are wrong", size[0] * size[1]),
        }))
    }

    /// Other pictures would lose what tells them apart.
    fn image(&self) -> Outcome<RgbaImage> {
        match self.0.channels() {
            Channels::Rgba8 | Channels::Stencil => Ok(self.0.to_image()),
            _ => Err(Failure::new("only 8-bit pictures can be compared whole; probe a float or depth one by pixel")),
        }
    }
}
