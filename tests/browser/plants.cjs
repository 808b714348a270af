// Instances that several tests use.

/** Minutes from Monday, 2 March 2026. */
const MARCH = { time_unit: "minute", origin: "2026-03-02T00:00" };
const DAY = 1440;

/** Weekdays from 07:00 to 15:00, with a break from 11:00 to 11:30. */
const ONE_SHIFT = {
  period: 7 * DAY,
  open: [0, 1, 2, 3, 4].flatMap((day) => [
    [day * DAY + 420, day * DAY + 660],
    [day * DAY + 690, day * DAY + 900],
  ]),
};

/** A job of one step. */
const order = (name, machine, duration, job = {}, step = {}) => ({
  name,
  ...job,
  operations: [{ durations: { [machine]: duration }, ...step }],
});

function flexibleShop(jobs, steps, machines) {
  const name = (machine) => `M${machine % machines}`;
  const operation = (job, step) => ({
    durations: { [name(job * 7 + step * 3)]: 3 + ((job * 11 + step * 5) % 17), [name(job * 7 + step * 3 + 1)]: 20 },
  });
  return {
    machines: Array.from({ length: machines }, (_, machine) => ({
      name: name(machine),
      setups: { f0: { f1: 4 }, f1: { f0: 6 } },
    })),
    jobs: Array.from({ length: jobs }, (_, job) => ({
      name: `J${job}`,
      due: 30 + ((job * 37) % 90),
      release: job % 5,
      family: `f${job % 2}`,
      operations: Array.from({ length: steps }, (_, step) => operation(job, step)),
    })),
  };
}

module.exports = { DAY, MARCH, ONE_SHIFT, flexibleShop, order };
