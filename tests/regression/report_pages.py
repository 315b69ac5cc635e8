"""Runs burble-report, and opens its pages in headless Chromium."""

import html
import json
import os
import re
import shutil
import subprocess
import sys

import pytest

from harness import ROOT, TIMEOUT

TOOL = ROOT / "tools" / "burble-report"

# The report allows no script, so this page holds it in a frame and looks at it from outside.
INSPECTOR = """<!DOCTYPE html><meta charset="utf-8"><iframe src="page.html" width="1200"></iframe>
<output></output><script>
function pixels(image) {
  const context = new OffscreenCanvas(400, 260).getContext("2d");
  context.drawImage(image, 0, 0, 400, 260);
  const data = context.getImageData(0, 0, 400, 260).data;
  let colored = 0;
  for (let n = 0; n < data.length; n += 4)
    colored += Math.max(...data.slice(n, n + 3)) - Math.min(...data.slice(n, n + 3)) > 25;
  return colored;
}
function labels(image) {
  if (!image.src.startsWith("data:image/svg")) return [];
  const bytes = Uint8Array.from(atob(image.src.split(",")[1]), letter => letter.charCodeAt(0));
  const svg = new DOMParser().parseFromString(new TextDecoder().decode(bytes), "image/svg+xml");
  return [...svg.querySelectorAll("text")].map(text => text.textContent);
}
onload = () => {
  const page = frames[0].document, all = selector => [...page.querySelectorAll(selector)];
  document.querySelector("output").textContent = JSON.stringify({
    title: page.title, top: page.querySelector("header").innerText, text: page.body.textContent,
    elements: all("*").map(node => node.localName),
    links: all("[src], [href]").map(node => (node.getAttribute("src") ||
                                             node.getAttribute("href")).slice(0, 20)),
    numbers: all("data").map(node => [node.dataset.key, Number(node.value), node.innerText]),
    figures: Object.fromEntries(all("figure").map(figure => {
      const image = figure.querySelector("img");
      return [figure.id, {width: image.naturalWidth && image.getBoundingClientRect().width,
                          colored: image.naturalWidth && pixels(image), labels: labels(image),
                          text: figure.innerText}];
    }))});
};
</script>"""


def run_report(*arguments, status=0, tool=TOOL, env=None, cwd=None):
    environment = {**os.environ, "BURBLE_PYTHON": sys.executable, **(env or {})}
    result = subprocess.run([tool, *arguments], capture_output=True, text=True, timeout=TIMEOUT,
                            env=environment, cwd=cwd)
    assert result.returncode == status, result.stderr
    assert status or not result.stderr, result.stderr
    return result


def open_page(path, scratch):
    """What the browser shows, having checked that every figure is drawn and nothing is fetched."""
    browser = shutil.which("chromium") or shutil.which("chromium-browser")
    if not browser:
        pytest.skip("Chromium is not installed")
    shutil.copy(path, scratch / "page.html")
    (scratch / "inspector.html").write_text(INSPECTOR)
    dump = subprocess.run(
        [browser, "--headless", "--no-sandbox", "--disable-gpu", "--disable-dev-shm-usage",
         "--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND",
         "--allow-file-access-from-files", f"--user-data-dir={scratch / 'profile'}", "--dump-dom",
         (scratch / "inspector.html").as_uri()], capture_output=True, check=True, timeout=TIMEOUT)
    page = json.loads(html.unescape(re.search("<output>(.*)</output>", dump.stdout.decode())[1]))
    assert all(link.startswith(("data:image/", "#section-")) for link in page["links"])
    for key, figure in page["figures"].items():
        assert figure["width"] > 300 and figure["colored"] > 30, f"{key} is not drawn"
    return page
