/**
 * The dining philosophers as a net in PNML, with the sizes of Heljanko and Niemelä 2003, Fig. 5: four places and four
 * transitions for each philosopher, and two places for each fork.
 */
export function philosophers(count: number): string {
  const lines: string[] = [];
  for (let i = 0; i < count; i++) {
    const [left, right] = [i, (i + 1) % count];
    const cycle = [
      ["thinks", "takes_left", `free_${left}`, `taken_${left}`],
      ["waits", "takes_right", `free_${right}`, `taken_${right}`],
      ["eats", "drops_left", `taken_${left}`, `free_${left}`],
      ["finishes", "drops_right", `taken_${right}`, `free_${right}`],
    ];
    for (const name of [...cycle.map(([state]) => state), "free", "taken"]) {
      const marking = name === "thinks" || name === "free" ? "<initialMarking><text>1</text></initialMarking>" : "";
      lines.push(`<place id="${name}_${i}">${marking}</place>`);
    }
    cycle.forEach(([state, action, forkBefore, forkAfter], at) => {
      const transition = `${action}_${i}`;
      const arc = (source: string, target: string): string =>
        `<arc id="${source}-${target}" source="${source}" target="${target}"/>`;
      lines.push(
        `<transition id="${transition}"/>`,
        ...[`${state}_${i}`, forkBefore].map((place) => arc(place, transition)),
        ...[`${cycle[(at + 1) % cycle.length][0]}_${i}`, forkAfter].map((place) => arc(transition, place)),
      );
    });
  }
  return `<pnml xmlns="http://www.pnml.org/version-2009/grammar/pnml">
<net id="philosophers" type="http://www.pnml.org/version-2009/grammar/ptnet"><page id="table">
${lines.join("\n")}
</page></net></pnml>
`;
}
