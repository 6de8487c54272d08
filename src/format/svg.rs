//! A picture of a proof's DAG. The `layout` crate places the boxes and routes the edges.
//!
//! An axiom is a premise of most steps, so its edges are drawn only to steps that have no other premise. Each
//! box names its premises anyway.

use super::escape_markup;
use super::picture::{Picture, Vertex};
use crate::error::{Error, Result};
use layout::core::base::Orientation;
use layout::core::format::{ClipHandle, RenderBackend};
use layout::core::geometry::Point;
use layout::core::style::{LineStyleKind, StyleAttr};
use layout::std_shapes::shapes::{Arrow, Element, ShapeKind};
use layout::topo::layout::VisualGraph;

const MAX_NODES: usize = 400;
const MAX_SHOWN: usize = 120;
const CHARACTER: f64 = 8.45;
const BOX_HEIGHT: f64 = 26.0;
/// The crate's ranks stand far apart. It lays out taller boxes, and the picture is then squeezed by this factor.
const SQUEEZE: f64 = 0.42;
const MARGIN: f64 = 14.0;
const STYLE: &str = "text{font:14px 'DejaVu Sans Mono',Menlo,Consolas,monospace;white-space:pre}\
.note{fill:#666}.legend{font:12px Georgia,serif;fill:#333}rect{fill:#fff;stroke:#333}\
.axiom{fill:#eee}.goal{stroke-width:2.2}path{fill:none;stroke:#333}.minor{stroke-dasharray:4 3}";

/// Collects the edges that the crate draws: a start with its control point, then control points with ends.
#[derive(Default)]
struct Edges(Vec<(Vec<Point>, bool)>);

impl RenderBackend for Edges {
    fn draw_arrow(
        &mut self,
        path: &[(Point, Point)],
        dashed: bool,
        _: (bool, bool),
        _: &StyleAttr,
        _: Option<String>,
        _: &str,
    ) {
        self.0.push((path.iter().flat_map(|&(a, b)| [a, b]).map(squeezed).collect(), dashed));
    }

    fn draw_rect(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>, _: Option<ClipHandle>) {}

    fn draw_line(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>) {}

    fn draw_circle(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>) {}

    fn draw_text(&mut self, _: Point, _: &str, _: &StyleAttr) {}

    fn create_clip(&mut self, _: Point, _: Point, _: usize) -> ClipHandle {
        0
    }
}

fn squeezed(point: Point) -> Point {
    Point::new(point.x, point.y * SQUEEZE)
}

/// The label, the formula and the step.
fn texts(vertex: &Vertex) -> [String; 3] {
    let cut = if vertex.formula.chars().count() > MAX_SHOWN { "…" } else { "" };
    let step = if vertex.step.is_empty() { String::new() } else { format!("  {}", vertex.step) };
    [format!("{}  ", vertex.label), vertex.formula.chars().take(MAX_SHOWN).collect::<String>() + cut, step]
}

fn width(vertex: &Vertex) -> f64 {
    texts(vertex).iter().map(|text| text.chars().count()).sum::<usize>() as f64 * CHARACTER + 20.0
}

/// The centres of the boxes, and the edges.
fn lay_out(vertices: &[Vertex]) -> (Vec<Point>, Edges) {
    let mut graph = VisualGraph::new(Orientation::TopToBottom);
    let add = |vertex| {
        let size = Point::new(width(vertex), BOX_HEIGHT / SQUEEZE);
        graph.add_node(Element::create(ShapeKind::new_box(""), StyleAttr::simple(), Orientation::TopToBottom, size))
    };
    let handles: Vec<_> = vertices.iter().map(add).collect();
    let is_axiom = |premise: usize| vertices[premise].step.is_empty();
    for (node, Vertex { premises, .. }) in vertices.iter().enumerate() {
        let has_lemma = !premises.iter().all(|&premise| is_axiom(premise));
        for (number, &premise) in premises.iter().enumerate() {
            if !(has_lemma && is_axiom(premise) || premises[..number].contains(&premise)) {
                let line_style = if number == 0 { LineStyleKind::Normal } else { LineStyleKind::Dashed };
                graph.add_edge(Arrow { line_style, ..Arrow::simple("") }, handles[premise], handles[node]);
            }
        }
    }
    let mut edges = Edges::default();
    graph.do_it(false, false, false, &mut edges);
    (handles.into_iter().map(|handle| squeezed(graph.pos(handle).center())).collect(), edges)
}

pub fn write(picture: &Picture, heading: &str) -> Result<String> {
    let vertices = &picture.vertices;
    if !(1..=MAX_NODES).contains(&vertices.len()) {
        return Err(Error::usage(format!(
            "a picture has 1 to {MAX_NODES} subproofs, and this proof has {}; try dot",
            vertices.len()
        )));
    }
    let (centres, edges) = lay_out(vertices);
    let (mut body, mut corners) = (String::new(), Vec::new());
    for (points, is_minor) in &edges.0 {
        let commands = ["M", "C", "", ""].into_iter().chain(["S", ""].into_iter().cycle());
        let path: Vec<_> =
            commands.zip(points).map(|(command, point)| format!("{command}{:.1} {:.1}", point.x, point.y)).collect();
        body += &format!(
            "<path d=\"{}\" marker-end=\"url(#tip)\"{}/>\n",
            path.join(" "),
            if *is_minor { " class=\"minor\"" } else { "" }
        );
        corners.extend(points.iter().copied());
    }
    for (vertex, &centre) in vertices.iter().zip(&centres) {
        let (width, [label, formula, step]) = (width(vertex), texts(vertex).map(|text| escape_markup(&text)));
        let (x, y) = (centre.x - width / 2.0, centre.y - BOX_HEIGHT / 2.0);
        let class = if vertex.is_goal {
            "goal"
        } else if vertex.step.is_empty() {
            "axiom"
        } else {
            "lemma"
        };
        body += &format!(
            "<rect class=\"{class}\" x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{BOX_HEIGHT}\" rx=\"4\"/>\n"
        );
        body += &format!(
            "<text x=\"{:.1}\" y=\"{:.1}\" xml:space=\"preserve\"><tspan class=\"note\">{label}</tspan>{formula}<tspan class=\"note\">{step}</tspan></text>\n",
            x + 10.0,
            y + 18.0
        );
        corners.extend([Point::new(x, y), Point::new(x + width, y + BOX_HEIGHT)]);
    }
    let bound =
        |pick: fn(f64, f64) -> f64| corners.iter().fold(corners[0], |a, b| Point::new(pick(a.x, b.x), pick(a.y, b.y)));
    let (low, high) = (bound(f64::min), bound(f64::max));
    let mut legend = vec![
        format!("{}.", capitalized(&picture.size)),
        picture.edges.into(),
        "An edge from an axiom is drawn only where a step has no other.".into(),
    ];
    legend.extend(picture.rules.iter().map(|rule| escape_markup(&format!("Rule {rule}"))));
    for (line, text) in (0..).zip(&legend) {
        body += &format!(
            "<text class=\"legend\" x=\"{:.1}\" y=\"{:.1}\">{text}</text>\n",
            low.x,
            high.y + 28.0 + 16.0 * f64::from(line)
        );
    }
    let (width, height) =
        ((high.x - low.x).max(480.0) + 2.0 * MARGIN, high.y - low.y + 16.0 * (legend.len() + 1) as f64 + 2.0 * MARGIN);
    Ok(format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width:.0}\" height=\"{height:.0}\" viewBox=\"{:.1} {:.1} {width:.0} {height:.0}\" style=\"background:#fff\">\n\
         <desc>\n{}</desc>\n<style>{STYLE}</style>\n\
         <marker id=\"tip\" markerWidth=\"7\" markerHeight=\"6\" refX=\"7\" refY=\"3\" orient=\"auto\"><polygon points=\"0 0,7 3,0 6\" fill=\"#333\"/></marker>\n\
         {body}</svg>\n",
        low.x - MARGIN,
        low.y - MARGIN,
        escape_markup(heading)
    ))
}

fn capitalized(text: &str) -> String {
    text[..1].to_uppercase() + &text[1..]
}
