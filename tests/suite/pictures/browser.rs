//! Pages and pictures as Chromium shows them, with its real fonts.

use super::{extremes, gallery, real, stages, written};
use crate::support::{Folder, SECTION_5};
use serde_json::{Value, json};

const FLAGS: &str = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
                     --disable-component-update --disable-sync --user-data-dir=profile --dump-dom";

/// Shows a page in a frame of this width, and gives what `probe` makes of its `page` and `view`.
fn observe(page: &str, width: u32, is_dark: bool, probe: &str) -> Value {
    let harness = format!(
        "<!DOCTYPE html><meta charset=utf-8><meta name=color-scheme content='light dark'><pre></pre>
         <script>function look(page, view) {{ {probe} }}</script>
         <iframe width={width} height=700 srcdoc=\"{}\"
           onload='document.querySelector(`pre`).textContent = JSON.stringify(look(this.contentDocument, this.contentWindow))'></iframe>",
        page.replace('&', "&amp;").replace('"', "&quot;").replace('<', "&lt;")
    );
    let folder = Folder::new().with("a.html", harness);
    let mut chromium = std::process::Command::new("chromium");
    chromium.current_dir(folder.path()).args(FLAGS.split_whitespace());
    chromium.arg(format!("--blink-settings=preferredColorScheme={}", u8::from(!is_dark)));
    // Chromium does not start as root with its sandbox. The folder belongs to whoever runs this.
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::uid(&folder.path().metadata().unwrap()) == 0 {
        chromium.arg("--no-sandbox");
    }
    let output = chromium.arg(folder.path().join("a.html")).output().expect("chromium");
    let dom = String::from_utf8(output.stdout).unwrap();
    let found = dom.split(['<']).find_map(|element| element.strip_prefix("pre>"));
    serde_json::from_str(
        found.unwrap_or_else(|| panic!("{}", String::from_utf8_lossy(&output.stderr))),
    )
    .unwrap()
}

#[test]
#[ignore = "needs Chromium"]
fn a_page_has_contents_and_fits_a_phone() {
    let probe = "
        const all = selector => [...page.querySelectorAll(selector)];
        const scale = svg => svg.getBoundingClientRect().width / svg.viewBox.baseVal.width;
        return {
          overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
          is_legible: all('svg').every(svg => 14 * scale(svg) >= 10),
          links: all('nav a').filter(a => page.querySelector(a.hash).textContent == a.textContent).length,
          headings: all('h2').length,
          fetched: view.performance.getEntriesByType('resource').length,
        }";
    for expression in
        [SECTION_5, &format!("f({}, {}a{})", "name".repeat(30), "g(".repeat(25), ")".repeat(25))]
    {
        assert_eq!(
            observe(&written(&format!("explain {expression}"), "html"), 360, false, probe),
            json!({ "overflow": 0, "is_legible": true, "links": 14, "headings": 14, "fetched": 0 })
        );
    }
}

#[test]
#[ignore = "needs Chromium"]
fn text_and_pictures_follow_the_colour_scheme() {
    let probe = "
        const is_light = ([selector, property]) =>
          view.getComputedStyle(page.querySelector(selector))[property].match(/\\d+/g).slice(0, 3).every(part => part > 128);
        return [
          [['body', 'backgroundColor'], ['svg rect', 'fill'], ['svg .node', 'fill']].map(is_light),
          [['p', 'color'], ['svg text', 'fill'], ['svg path', 'stroke']].map(is_light),
        ]";
    let page = written(&format!("explain {SECTION_5}"), "html");
    for is_dark in [false, true] {
        assert_eq!(
            observe(&page, 1000, is_dark, probe),
            json!([vec![!is_dark; 3], vec![is_dark; 3]])
        );
    }
}

#[test]
#[ignore = "needs Chromium and the real automata"]
fn no_label_is_cut_or_overlaps_another() {
    // A text's box is as high as its font, so its ink is taken to be the 0.7 em above its baseline.
    let probe = "
        const faults = [];
        for (const svg of page.querySelectorAll('svg')) {
          const inks = [...svg.querySelectorAll('text')].map(text => {
            const { x, width } = text.getBBox(), bottom = text.y.baseVal[0].value;
            const top = bottom - 0.7 * parseFloat(view.getComputedStyle(text).fontSize);
            return { name: svg.parentNode.title + ': ' + text.textContent, left: x, right: x + width, top, bottom };
          });
          const { width, height } = svg.viewBox.baseVal;
          inks.forEach((a, index) => {
            const overlaps = b => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
            const is_cut = a.left < 0 || a.top < 0 || a.right > width || a.bottom > height;
            const corners = [a.left, a.right].flatMap(x => [a.top, a.bottom].map(y => new DOMPoint(x, y)));
            const straddles = node => corners.filter(corner => node.isPointInFill(corner)).length % 4 != 0;
            if (is_cut || inks.slice(0, index).some(overlaps) || [...svg.querySelectorAll('ellipse')].some(straddles)) {
              faults.push(a.name);
            }
          });
        }
        return [page.querySelectorAll('svg').length, faults]";
    let all = [gallery(), stages(), extremes(), vec![("A0053", real("A0053"))]].concat();
    let page: String = all
        .iter()
        .map(|(name, script)| format!("<div title='{name}'>{}</div>", written(script, "svg")))
        .collect();
    assert_eq!(observe(&page, 1000, false, probe), json!([all.len(), []]));
}
