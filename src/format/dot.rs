//! The DAG of a proof in Graphviz's language.

use super::picture::{Picture, Vertex};

pub fn write(picture: &Picture, heading: &str) -> String {
    let mut out =
        format!("/*\n{}*/\ndigraph proof {{\n  node [shape=box, style=rounded];\n", heading.replace("*/", "* /"));
    for (node, Vertex { label, formula, step, is_goal, premises }) in picture.vertices.iter().enumerate() {
        let text = format!("{label}. {formula}{}{step}", if step.is_empty() { "" } else { " = " });
        let text = text.replace('\\', "\\\\").replace('"', "\\\"");
        out += &format!("  n{node} [label=\"{text}\"{}];\n", if *is_goal { ", penwidth=2" } else { "" });
        for (number, premise) in premises.iter().enumerate() {
            out += &format!("  n{premise} -> n{node}{};\n", if number == 0 { "" } else { " [style=dashed]" });
        }
    }
    out + "}\n"
}
