// The entry of index.html and of the single file.

import { site } from "../tool/site.js";
import "./app.js";

site.here = true;
site.page = new URL(location.href);
// Only the site has a manifest, and with it the embeds and the service worker.
if (document.querySelector("link[rel=manifest]")) site.folder = new URL(".", location.href);
document.querySelector(".loading")?.replaceWith(document.createElement("coverlab-app"));
