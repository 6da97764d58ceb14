// Without isolation: a long abundant run in one plain worker, beside the same run shared among several.

import { link } from "../measure.js";
import { memory, ratio, table, time } from "../table.js";

const FIELDS = ["method=partition&zpow=44", "method=partition&zpow=48"];

export default async function () {
  const row = table("Plain workers", ["Run", "One worker", "Peak memory", "Shared", "Peak memory", "Gain"]);
  for (const fields of FIELDS) {
    const measure = (limit) => link(`tool=density&set=abundant&${fields}${limit}`);
    const [one, shared] = [await measure("&threads=1"), await measure("")];
    if (one.status !== shared.status) throw new Error(`${fields}: the shared run gave other bounds.`);
    row(`\`${fields}\``, time(one), memory(one), time(shared), memory(shared), ratio(one, shared));
  }
}
