//! Easing curves, from Robert Penner's equations.

use std::f32::consts::{FRAC_PI_2, FRAC_PI_6, TAU};
use std::rc::Rc;

const ELASTIC_PERIOD: f32 = 0.3;

#[derive(Clone, Debug, PartialEq)]
pub enum Easing {
    Linear,
    Curve(Family, Ends),
    /// The curve is values at even steps of time, joined by straight lines.
    Samples(Rc<[f32]>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Family {
    Power(i32),
    Sine,
    Expo,
    Circ,
    Elastic,
    Back,
    Bounce,
}

/// Where the curve is at its slowest.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ends {
    In,
    Out,
    InOut,
    OutIn,
}

impl Easing {
    /// Returns each named curve, in the order of Defold's constants.
    pub fn all() -> impl Iterator<Item = (String, Self)> {
        use Family::{Back, Bounce, Circ, Elastic, Expo, Power, Sine};
        let families = [
            ("QUAD", Power(2)),
            ("CUBIC", Power(3)),
            ("QUART", Power(4)),
            ("QUINT", Power(5)),
            ("SINE", Sine),
            ("EXPO", Expo),
            ("CIRC", Circ),
            ("ELASTIC", Elastic),
            ("BACK", Back),
            ("BOUNCE", Bounce),
        ];
        let ends = [("IN", Ends::In), ("OUT", Ends::Out), ("INOUT", Ends::InOut), ("OUTIN", Ends::OutIn)];
        let curves = families.into_iter().flat_map(move |(name, family)| {
            ends.map(|(prefix, ends)| (format!("{prefix}{name}"), Self::Curve(family, ends)))
        });
        [("LINEAR".to_owned(), Self::Linear)].into_iter().chain(curves)
    }

    /// Returns the curve's value at `t`, which runs from 0 to 1.
    pub fn at(&self, t: f32) -> f32 {
        match *self {
            Self::Linear => t,
            Self::Curve(family, ends) => {
                let ease_in = |t| family.ease_in(t, ends == Ends::InOut);
                let ease_out = |t: f32| 1.0 - ease_in(1.0 - t);
                match (ends, t < 0.5) {
                    (Ends::In, _) => ease_in(t),
                    (Ends::Out, _) => ease_out(t),
                    (Ends::InOut, true) => ease_in(2.0 * t) / 2.0,
                    (Ends::InOut, false) => 0.5 + ease_out(2.0 * t - 1.0) / 2.0,
                    (Ends::OutIn, _) if matches!(family, Family::Elastic | Family::Bounce) => family.out_in(t),
                    (Ends::OutIn, true) => ease_out(2.0 * t) / 2.0,
                    (Ends::OutIn, false) => 0.5 + ease_in(2.0 * t - 1.0) / 2.0,
                }
            }
            Self::Samples(ref samples) => {
                let place = t * samples.len().saturating_sub(1) as f32;
                let sample = |index: usize| samples.get(index).or(samples.last()).copied().unwrap_or(0.0);
                sample(place as usize) + (sample(place as usize + 1) - sample(place as usize)) * place.fract()
            }
        }
    }

    /// Returns the value that Defold's table of the curve gives, which has straight lines between 64 samples.
    pub fn tabulated(&self, t: f32) -> f32 {
        const STEPS: f32 = 63.0;
        let Self::Curve(..) = self else { return self.at(t) };
        let place = t.clamp(0.0, 1.0) * STEPS;
        let [before, after] = [place.floor(), place.ceil()].map(|step| self.at(step / STEPS));
        before + (after - before) * place.fract()
    }
}

impl Family {
    /// Defold keeps the whole swing of the elastic and the bounce, though each half has only half the way to go.
    fn out_in(self, t: f32) -> f32 {
        let from_end = 2.0 * t.min(1.0 - t);
        let swing = match self {
            Self::Elastic => {
                let phase = from_end * TAU / ELASTIC_PERIOD + FRAC_PI_6.copysign(t - 0.5);
                let lag = if t < 0.5 { -phase.sin() } else { phase.sin() };
                (-10.0 * from_end).exp2() * lag
            }
            _ if from_end < 1.0 / 2.75 => self.ease_in(1.0 - from_end, false) / 2.0,
            _ => self.ease_in(1.0 - from_end, false),
        };
        0.5 + if t < 0.5 { -swing } else { swing }
    }

    /// The back curve swings wider when it has only half the time.
    fn ease_in(self, t: f32, halved: bool) -> f32 {
        match self {
            _ if t <= 0.0 => 0.0,
            Self::Power(power) => t.powi(power),
            Self::Sine => 1.0 - (t * FRAC_PI_2).cos(),
            Self::Expo => (10.0 * (t - 1.0)).exp2(),
            Self::Circ => 1.0 - (1.0 - t * t).max(0.0).sqrt(),
            Self::Elastic => (10.0 * (t - 1.0)).exp2() * ((t - 1.0) * TAU / ELASTIC_PERIOD).cos(),
            Self::Back => {
                let overshoot = 1.70158 * if halved { 1.525 } else { 1.0 };
                t * t * ((overshoot + 1.0) * t - overshoot)
            }
            Self::Bounce => {
                // Four parabolas: each with where it ends, where its apex is, and the height of that.
                let hops = [(1.0, 0.0, 1.0), (2.0, 1.5, 0.25), (2.5, 2.25, 0.0625), (f32::MAX, 2.625, 0.015625)];
                let x = (1.0 - t) * 2.75;
                hops.into_iter().find(|&(end, ..)| x < end).map_or(0.0, |(_, apex, height)| height - (x - apex).powi(2))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Easing;

    #[test]
    fn every_curve_runs_from_0_to_1_without_a_jump() {
        for (name, easing) in Easing::all() {
            let values: Vec<f32> = (0..=1000_u16).map(|step| easing.at(f32::from(step) / 1000.0)).collect();
            assert!(values[0].abs() < 1e-5 && (values[1000] - 1.0).abs() < 1e-5, "{name}");
            assert!(values.windows(2).all(|pair| (pair[1] - pair[0]).abs() < 0.05), "{name}");
        }
    }
}
