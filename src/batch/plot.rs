//! The cactus plot: for each time, how many problems each run has solved within it.

use super::Comparison;
use super::results::escape;
use crate::error::{Error, Result};
use plotters::prelude::*;

/// Okabe and Ito's colours, which readers with colour blindness can tell apart.
const COLOURS: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(0, 0, 0),
];
const SHORTEST: f64 = 0.001;

pub fn cactus(comparison: &Comparison) -> Result<String> {
    let mut svg = String::new();
    draw(comparison, &mut svg).map_err(|cause| Error::input(format!("cannot draw the plot: {cause}")))?;
    Ok(svg)
}

fn draw(comparison: &Comparison, svg: &mut String) -> std::result::Result<(), Box<dyn std::error::Error>> {
    let area = SVGBackend::with_string(svg, (760, 420)).into_drawing_area();
    area.fill(&WHITE)?;
    let most = comparison.runs.iter().map(|run| run.rows.len()).max().unwrap_or(0);
    let longest =
        comparison.runs.iter().flat_map(|run| run.solved()).fold(1.0, |longest, row| row.seconds.max(longest));
    let mut chart = ChartBuilder::on(&area)
        .margin(16)
        .x_label_area_size(44)
        .y_label_area_size(60)
        .build_cartesian_2d(0..most + 1, (SHORTEST..longest * 1.5).log_scale())?;
    chart
        .configure_mesh()
        .x_desc("problems solved")
        .y_desc("seconds for each")
        .y_label_formatter(&|seconds| format!("{}", (seconds * 1e3).round() / 1e3))
        .label_style(("sans-serif", 15))
        .light_line_style(TRANSPARENT)
        .bold_line_style(BLACK.mix(0.1))
        .draw()?;
    for (run, &colour) in comparison.runs.iter().zip(COLOURS.iter().cycle()) {
        let mut times: Vec<f64> = run.solved().map(|row| row.seconds.max(SHORTEST)).collect();
        times.sort_by(f64::total_cmp);
        let (label, line) = (format!("{}: {}", escape(&run.name), times.len()), colour.stroke_width(2));
        let series =
            LineSeries::new((1..).zip(times.iter().copied()), line).point_size(u32::from(times.len() < 30) * 2);
        chart.draw_series(series)?.label(label).legend(move |(x, y)| PathElement::new([(x, y), (x + 18, y)], line));
    }
    let mut legend = chart.configure_series_labels();
    legend.position(SeriesLabelPosition::UpperLeft).label_font(("sans-serif", 16)).draw()?;
    Ok(area.present()?)
}
