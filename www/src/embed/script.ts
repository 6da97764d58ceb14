// The entry of cover-lab.js: the element, from one small script tag on any page.

import { defineCoverLab } from "./cover-lab.js";
import { loadFrom } from "./from-site.js";

// A script loaded as a module is not the current script.
const script = document.currentScript ?? document.querySelector("script[src*='cover-lab.js']");
defineCoverLab(loadFrom(new URL(".", script instanceof HTMLScriptElement ? script.src : location.href)));
