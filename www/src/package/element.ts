// The entry of "coverlab/element". Importing it defines <cover-lab>.

import { defineCoverLab } from "../embed/cover-lab.js";

defineCoverLab(async (root) => (await import("../embed/mount.js")).mount(root));
