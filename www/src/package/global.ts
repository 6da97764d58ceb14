// The entry of coverlab.js: the API as the global `Coverlab`, and the element, in one script that needs no other file.

import { defineCoverLab } from "../embed/cover-lab.js";
import { mount } from "../embed/mount.js";

export * from "./index.js";

defineCoverLab((root) => Promise.resolve(mount(root)));
document.currentScript?.dispatchEvent(new CustomEvent("coverlab-ready", { detail: mount }));
