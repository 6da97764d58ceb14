// The entry of embed.html. The fragment goes to the tool as values, never as attributes, since anyone can write it.

import { fromFragment } from "../tool/values.js";
import { Embed } from "./embed.js";
import { loadFrom } from "./from-site.js";

const host = document.getElementById("embed");
if (host) {
  const embed = new Embed(host, () => fromFragment(location.hash), loadFrom(new URL(".", location.href)));
  embed.wake();
  addEventListener("hashchange", embed.refresh.bind(embed));
}
