// How to cite a result: the software with its version, and the paper that it builds on. CITATION.cff says the same.

export const PAPER = {
  title: "On the densities of covering numbers and abundant numbers",
  arxiv: "2507.23041",
  url: "https://arxiv.org/abs/2507.23041",
} as const;

/** `link` recomputes the result. Links escape braces and backslashes, so it cannot end its field. */
export function bibtex(link: string): string {
  return `@misc{coverlab,
  author = {{The Coverlab authors}},
  title = {Coverlab, version ${VERSION}},
  url = {${link}},
  note = {Computer proof, not refereed. Computed ${new Date().toISOString().slice(0, 10)}}
}
@misc{mcnew-setty,
  author = {McNew, Nathan and Setty, Jai},
  title = {${PAPER.title}},
  year = {2025},
  eprint = {${PAPER.arxiv}},
  archivePrefix = {arXiv}
}`;
}
