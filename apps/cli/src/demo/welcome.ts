import type { DemoFolder } from './demo-folder.js';

const PAST = `
The four weeks of history are simulated too. They hold pressure throughout, but only half a minute of torque
from each shift, so coverage reads about 0.1 % and every forecast is provisional: the unseen time is filled in
at the seen rate. F1 bottom has been losing oil for six days.
`;

export function welcome(url: string, signInUrl: string, folder: DemoFolder, withPast: boolean): string {
  return `torquetwin demo: the mill and all its figures are simulated.

  Dashboard: ${url}
  To acknowledge alarms too, open it by this link, which works once: ${signInUrl}

Two stands are rolling. Watch for:

  at once   passes on all four spindles, each ringing at the bite
  0:18      a cold slab: R1 top comes near its release torque, and an alarm is raised
  0:30      a spike from the gauge of F1 bottom: its alarm then says so, and no life is lost
  0:44      a cobble: the limiter of F1 top releases, and the stand stops
  1:06      the restoration: its oil is pumped back, and at 1:25 the stand rolls again

After that the mill is mostly calm, with an incident now and then.
${withPast ? PAST : ''}
Plant file: ${folder.plantFile}
${folder.temporary ? 'Its folder is removed at exit; --data-dir keeps the data.' : 'The data is kept beside it.'}
Press Ctrl+C to stop.
`;
}
