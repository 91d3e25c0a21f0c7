//! The bar chart: a panel for each Prolog system, a group of bars for each benchmark.

use std::error::Error;

use plotters::coord::Shift;
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::report::{Figures, Report, printable};
use super::statistics::Estimate;
use super::table::ratio_text;

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Plot<'a, 'b> = ChartContext<'a, SVGBackend<'b>, Cartesian2d<RangedCoordf64, RangedCoordf64>>;
type Drawn = Result<(), Box<dyn Error>>;

/// Okabe and Ito's palette, which colour-blind readers can tell apart, with grey for its black.
const PALETTE: [RGBColor; 8] = [
    RGBColor(0, 114, 178),
    RGBColor(230, 159, 0),
    RGBColor(0, 158, 115),
    RGBColor(213, 94, 0),
    RGBColor(86, 180, 233),
    RGBColor(204, 121, 167),
    RGBColor(240, 228, 66),
    RGBColor(140, 140, 140),
];

const LEFT_MARGIN: u32 = 88;
const PAGE_MARGIN: u32 = 16;
const PANEL_HEIGHT: u32 = 360;
const LEGEND_COLUMN: u32 = 230;
const LEGEND_ROW: u32 = 24;
const FOOTER_HEIGHT: u32 = 36;
/// Room for the figure above a bar.
const NARROWEST_BAR: u32 = 15;
/// The share of a benchmark's width that its bars fill.
const GROUP_FILL: f64 = 0.84;

/// The axis is this many times as long as the highest point that a figure stands on.
const HEADROOM: f64 = 1.22;

/// Draws the ratios, or the times if some benchmark lacks its baseline.
pub fn svg(report: &Report) -> Result<String, Box<dyn Error>> {
    let figures = report.figures();
    if figures.is_empty() {
        return Err("no run has finished, so there is nothing to chart".into());
    }
    let chart = Chart {
        benchmarks: report.benchmarks(),
        subjects: report.subjects(),
        relative: figures.iter().all(|cell| cell.ratio.is_some()),
        figures,
        report,
    };
    let mut text = String::new();
    chart.draw(&SVGBackend::with_string(&mut text, chart.size()).into_drawing_area())?;
    Ok(text)
}

struct Chart<'a> {
    report: &'a Report,
    figures: Vec<Figures<'a>>,
    benchmarks: Vec<&'a str>,
    subjects: Vec<&'a str>,
    relative: bool,
}

impl Chart<'_> {
    fn plot_width(&self) -> u32 {
        let bars = (self.benchmarks.len() * self.subjects.len()) as f64;
        ((bars * f64::from(NARROWEST_BAR) / GROUP_FILL) as u32).max(4 * LEGEND_COLUMN)
    }

    fn legend_columns(&self) -> u32 {
        self.plot_width() / LEGEND_COLUMN
    }

    fn size(&self) -> (u32, u32) {
        let panels = self.report.systems().len() as u32 * PANEL_HEIGHT;
        let legend = (self.subjects.len() as u32).div_ceil(self.legend_columns()) * LEGEND_ROW;
        (
            LEFT_MARGIN + self.plot_width() + PAGE_MARGIN,
            panels + legend + FOOTER_HEIGHT,
        )
    }

    fn value(&self, figures: &Figures) -> Estimate {
        figures
            .ratio
            .filter(|_| self.relative)
            .unwrap_or(figures.time)
    }

    /// The end of the vertical axis, the same in all panels. It leaves room for the figures above the bars.
    fn top(&self) -> f64 {
        let values = || self.figures.iter().map(|cell| self.value(cell));
        let tallest = values().map(|value| value.mean).fold(0.0, f64::max);
        // Two or three runs can give an interval that would flatten every bar; it is cut off.
        let highest = values().map(|value| value.bounds().1).fold(0.0, f64::max);
        highest.min(2.0 * tallest) * HEADROOM
    }

    fn draw(&self, root: &Area) -> Drawn {
        root.fill(&WHITE)?;
        let systems = self.report.systems();
        let (panels, below) = root.split_vertically(systems.len() as u32 * PANEL_HEIGHT);
        for (area, system) in panels.split_evenly((systems.len(), 1)).iter().zip(systems) {
            self.panel(area, system)?;
        }
        self.legend(&below)?;
        self.footer(&below)?;
        Ok(root.present()?)
    }

    fn panel(&self, area: &Area, system: &str) -> Drawn {
        let groups = self.benchmarks.len() as f64;
        let mut plot = ChartBuilder::on(area)
            .margin_top(40)
            .margin_left(PAGE_MARGIN)
            .margin_right(PAGE_MARGIN)
            .x_label_area_size(44)
            .y_label_area_size(LEFT_MARGIN - PAGE_MARGIN)
            .build_cartesian_2d(0.0..groups, 0.0..self.top())?;
        let axis = if self.relative {
            format!(
                "time relative to {}",
                shortened(&self.report.settings.baseline, 18)
            )
        } else {
            "time in seconds".to_owned()
        };
        plot.configure_mesh()
            .disable_x_mesh()
            .x_labels(0)
            .y_labels(8)
            .max_light_lines(0)
            .bold_line_style(RGBColor(225, 225, 225))
            .label_style(font(18))
            .y_desc(axis)
            .draw()?;
        let version = self
            .report
            .settings
            .versions
            .get(system)
            .map_or("", String::as_str);
        // A version that starts with a letter already includes the system's name.
        let title = match version.starts_with(char::is_alphabetic) {
            true => printable(version),
            false => printable(format!("{system} {version}").trim_end()),
        };
        let bold = FontDesc::new(FontFamily::SansSerif, 21.0, FontStyle::Bold);
        area.draw_text(&title, &bold.into(), (LEFT_MARGIN as i32, 14))?;
        if self.relative {
            plot.draw_series([PathElement::new(
                [(0.0, 1.0), (groups, 1.0)],
                BLACK.mix(0.5),
            )])?;
        }
        for group in 0..self.benchmarks.len() {
            self.group(&mut plot, group, system)?;
        }
        Ok(())
    }

    fn group(&self, plot: &mut Plot, group: usize, system: &str) -> Drawn {
        let benchmark = self.benchmarks[group];
        let centre = group as f64 + 0.5;
        let room = self.plot_width() as usize / self.benchmarks.len() / 9;
        let below_axis = font(18).pos(Pos::new(HPos::Center, VPos::Top));
        let name = Text::new(shortened(benchmark, room), (0, 10), below_axis);
        plot.draw_series([EmptyElement::at((centre, 0.0)) + name])?;

        let count = self.subjects.len() as f64;
        let width = (GROUP_FILL / count).min(self.benchmarks.len() as f64 / 10.0);
        for (index, subject) in self.subjects.iter().enumerate() {
            if let Some(cell) = self
                .figures
                .iter()
                .find(|cell| cell.series.is(benchmark, subject, system))
            {
                let left = centre + (index as f64 - count / 2.0) * width;
                bar(
                    plot,
                    (left, left + width),
                    self.value(cell),
                    colour(index),
                    self.top(),
                )?;
            }
        }
        Ok(())
    }

    fn legend(&self, area: &Area) -> Drawn {
        for (index, subject) in self.subjects.iter().enumerate() {
            let (row, column) = (
                index as u32 / self.legend_columns(),
                index as u32 % self.legend_columns(),
            );
            let (x, y) = (
                (LEFT_MARGIN + column * LEGEND_COLUMN) as i32,
                (row * LEGEND_ROW) as i32,
            );
            for style in [colour(index).filled(), BLACK.into()] {
                area.draw(&Rectangle::new([(x, y + 2), (x + 14, y + 16)], style))?;
            }
            let beside = font(18).pos(Pos::new(HPos::Left, VPos::Center));
            area.draw_text(&shortened(subject, 25), &beside, (x + 22, y + 9))?;
        }
        Ok(())
    }

    fn footer(&self, area: &Area) -> Drawn {
        let mut text = format!("Geometric mean of {}", self.report.runs_text());
        if self.figures.iter().any(|cell| cell.time.interval.is_some()) {
            text += " with its 0.95 confidence interval";
        }
        if let Some(scale) = self.report.settings.scale {
            text += &format!(", at {scale} of the paper's size");
        }
        let y = area.dim_in_pixel().1 - FOOTER_HEIGHT + 10;
        let style = font(16).color(&RGBColor(80, 80, 80));
        Ok(area.draw_text(
            &(text + ". Lower is faster."),
            &style,
            (LEFT_MARGIN as i32, y as i32),
        )?)
    }
}

/// One bar with its error bar, and its figure above: the shortest are too short to read off the axis.
fn bar(
    plot: &mut Plot,
    (left, right): (f64, f64),
    value: Estimate,
    fill: RGBColor,
    top: f64,
) -> Drawn {
    let corners = [(left, 0.0), (right, value.mean)];
    plot.draw_series([fill.filled(), BLACK.into()].map(|style| Rectangle::new(corners, style)))?;
    let middle = f64::midpoint(left, right);
    if let Some((low, high)) = value.interval {
        let cap = |y, half_width: f64| [(middle - half_width, y), (middle + half_width, y)];
        let half_width = (right - left) / 5.0;
        let strokes = [
            [(middle, low), (middle, high.min(top))],
            cap(low, half_width),
            // An error bar that is clipped at the top gets no cap.
            cap(high.min(top), if high > top { 0.0 } else { half_width }),
        ];
        plot.draw_series(strokes.map(|stroke| PathElement::new(stroke, BLACK)))?;
    }
    let upright = font(14)
        .transform(FontTransform::Rotate270)
        .pos(Pos::new(HPos::Left, VPos::Center));
    // Above a very long error bar there is no room, so the figure stands beside it.
    let (foot, shift) = match value.bounds().1 {
        high if high * HEADROOM <= top => (high, 0),
        _ => (value.mean, 7),
    };
    let figure = Text::new(ratio_text(value.mean), (shift, -5), upright);
    plot.draw_series([EmptyElement::at((middle, foot)) + figure])?;
    Ok(())
}

fn font(size: u32) -> TextStyle<'static> {
    ("sans-serif", size).into()
}

/// Each further round through the palette is darker.
fn colour(index: usize) -> RGBColor {
    let RGBColor(red, green, blue) = PALETTE[index % PALETTE.len()];
    let strength = 0.45_f64.powi((index / PALETTE.len()) as i32);
    let dark = |channel: u8| (f64::from(channel) * strength) as u8;
    RGBColor(dark(red), dark(green), dark(blue))
}

/// Cuts from the middle, since goals and paths tend to differ at their ends.
fn shortened(text: &str, room: usize) -> String {
    let chars: Vec<char> = printable(text).chars().collect();
    if chars.len() <= room {
        return chars.into_iter().collect();
    }
    let kept = room.saturating_sub(1) / 2;
    chars[..kept]
        .iter()
        .chain(&['…'])
        .chain(&chars[chars.len() - kept..])
        .collect()
}
