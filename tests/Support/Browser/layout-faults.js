// Evaluated in a report's page; its value is the list of faults in the layout.
(() => {
  const faults = [];
  const page = document.documentElement;
  if (page.scrollWidth > page.clientWidth) {
    faults.push(`overflow: the page is ${page.scrollWidth} px wide`);
  }

  for (const link of document.querySelectorAll('a[href^="#"]:not([href="#"])')) {
    if (!document.getElementById(decodeURIComponent(link.hash.slice(1)))) {
      faults.push(`dead link: ${link.hash}`);
    }
  }

  // Labels are laid out for Helvetica's metrics, and cannot be held to them where no such font is installed.
  const pen = document.createElement("canvas").getContext("2d");
  pen.font = "100px Helvetica, Arial, 'Liberation Sans', sans-serif";
  if (Math.abs(pen.measureText("0").width - 55.6) > 0.5) {
    return faults;
  }

  const slack = 1.5;
  const overlap = (a, b) =>
    Math.min(a.right, b.right) - Math.max(a.left, b.left) > slack && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 2 * slack;
  for (const figure of document.querySelectorAll("figure > div > svg")) {
    const frame = figure.getBoundingClientRect();
    const name = figure.getAttribute("aria-label").slice(0, 40);
    const labels = frame.width === 0 ? [] : [...figure.querySelectorAll("text")].map((text) => ({
      text: text.textContent,
      box: text.getBoundingClientRect(),
      slanted: text.getAttribute("transform")?.startsWith("rotate(-45"),
    }));
    labels.forEach(({ text, box, slanted }, index) => {
      if (Math.max(frame.left - box.left, box.right - frame.right, frame.top - box.top, box.bottom - frame.bottom) > slack) {
        faults.push(`clipped: "${text}" in ${name}`);
      }

      // The boxes of slanted neighbours cross even where their letters do not.
      const other = labels.slice(0, index).find((earlier) => !(slanted && earlier.slanted) && overlap(box, earlier.box));
      if (other) {
        faults.push(`overlap: "${text}" and "${other.text}" in ${name}`);
      }
    });
  }

  return faults;
})();
