/**
 * Measures each subject once a round, beginning each round with another, so that a slow spell of
 * the machine falls on all of them.
 */
export async function interleave<Subject, Result>(
  subjects: readonly Subject[],
  rounds: number,
  measure: (subject: Subject) => Promise<Result>,
): Promise<{ subject: Subject; results: Result[] }[]> {
  const all = subjects.map((subject) => ({ subject, results: [] as Result[] }));
  for (let round = 0; round < rounds; round++) {
    const first = round % all.length;
    for (const { subject, results } of [...all.slice(first), ...all.slice(0, first)]) {
      results.push(await measure(subject));
    }
  }
  return all;
}
