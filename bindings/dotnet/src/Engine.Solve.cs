using System;
using System.Threading;
using System.Threading.Tasks;
using Shopfront.Interop;

namespace Shopfront
{
    // Solving: steps in a loop, with a budget, progress and cancellation.
    public sealed partial class Engine
    {
        private const long FirstGrant = 64;
        /// <summary>About as long as a reader waits.</summary>
        private static readonly TimeSpan StepTime = TimeSpan.FromMilliseconds(20);
        private static readonly TimeSpan ReportInterval = TimeSpan.FromMilliseconds(100);

        private int solving;

        /// <summary>
        /// Searches on this thread for a time, or until the algorithm ends. A later call goes on from there.
        /// </summary>
        /// <param name="time">How long, or <see cref="Timeout.InfiniteTimeSpan"/>.</param>
        /// <param name="progress">
        /// Gets the front after the first step, about ten times a second, and at the end.
        /// </param>
        /// <param name="cancellationToken">Ends the search. <see cref="GetFront"/> still has all that it found.</param>
        /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
        /// <exception cref="InvalidOperationException">Another solve is running.</exception>
        public Front Solve(
            TimeSpan time,
            IProgress<SolveProgress> progress = null,
            CancellationToken cancellationToken = default(CancellationToken)) =>
            Begin(new Budget(time), progress, cancellationToken)();

        /// <summary>
        /// Searches on this thread for so many more evaluations, which gives the same front on every run.
        /// </summary>
        public Front Solve(
            long evaluations,
            IProgress<SolveProgress> progress = null,
            CancellationToken cancellationToken = default(CancellationToken)) =>
            Begin(new Budget(evaluations), progress, cancellationToken)();

        /// <summary>Searches for a time on a background thread of its own.</summary>
        /// <param name="time">How long, or <see cref="Timeout.InfiniteTimeSpan"/>.</param>
        /// <param name="progress">
        /// Gets the front after the first step, about ten times a second, and at the end.
        /// </param>
        /// <param name="cancellationToken">
        /// Cancels the task. <see cref="GetFront"/> still has all that it found.
        /// </param>
        /// <exception cref="InvalidOperationException">Another solve is running.</exception>
        public Task<Front> SolveAsync(
            TimeSpan time,
            IProgress<SolveProgress> progress = null,
            CancellationToken cancellationToken = default(CancellationToken)) =>
            InBackground(Begin(new Budget(time), progress, cancellationToken));

        /// <summary>Searches for so many more evaluations on a background thread of its own.</summary>
        public Task<Front> SolveAsync(
            long evaluations,
            IProgress<SolveProgress> progress = null,
            CancellationToken cancellationToken = default(CancellationToken)) =>
            InBackground(Begin(new Budget(evaluations), progress, cancellationToken));

        // The task is not given the token: it must run even if that is cancelled, to give the engine back. Awaiting it
        // here is what turns its OperationCanceledException into a cancelled task.
        private static async Task<Front> InBackground(Func<Front> solve) =>
            await Task.Factory
                .StartNew(solve, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)
                .ConfigureAwait(false);

        /// <summary>Claims the engine at once, and gives the work that ends by giving it back.</summary>
        private Func<Front> Begin(Budget budget, IProgress<SolveProgress> progress, CancellationToken token)
        {
            ThrowIfDisposed();
            if (Interlocked.Exchange(ref solving, 1) != 0)
            {
                throw new InvalidOperationException("The engine is solving already.");
            }
            return () =>
            {
                try
                {
                    return Run(budget, progress, token);
                }
                finally
                {
                    Volatile.Write(ref solving, 0);
                }
            };
        }

        private Front Run(Budget budget, IProgress<SolveProgress> progress, CancellationToken token)
        {
            using (var stop = CancellationTokenSource.CreateLinkedTokenSource(token))
            {
                try
                {
                    // One evaluation may cost a thousand times what the last did, so a timer ends the last step.
                    using (stop.Token.Register(Interrupt))
                    {
                        stop.CancelAfter(budget.TimerMilliseconds);
                        StepThrough(budget, progress);
                    }
                }
                finally
                {
                    // An interruption that came after the last step would otherwise end the next solve.
                    if (stop.IsCancellationRequested)
                    {
                        Step(0);
                    }
                }
            }
            // If Dispose ended the last step, a cancellation that came after it must not hide that.
            ThrowIfDisposed();
            token.ThrowIfCancellationRequested();
            Front front = GetFront();
            progress?.Report(new SolveProgress(front, budget.Elapsed, 1));
            return front;
        }

        private void StepThrough(Budget budget, IProgress<SolveProgress> progress)
        {
            TimeSpan reportAt = TimeSpan.Zero;
            for (long grant = FirstGrant; ;)
            {
                // A monitor is not fair: without this, a reader could wait for the whole solve.
                SpinWait.SpinUntil(() => Volatile.Read(ref waiting) == 0);
                TimeSpan began = budget.Elapsed;
                if (Step(budget.Take(grant)) != StepOutcome.Paused || budget.Fraction >= 1)
                {
                    return;
                }
                double scale = Math.Min(2, (double)StepTime.Ticks / (budget.Elapsed - began).Ticks);
                grant = Math.Max(1, (long)(grant * scale));
                if (progress != null && budget.Elapsed >= reportAt)
                {
                    progress.Report(new SolveProgress(GetFront(), budget.Elapsed, Math.Min(1, budget.Fraction)));
                    reportAt = budget.Elapsed + ReportInterval;
                }
            }
        }

        private void Interrupt()
        {
            try
            {
                Native.shopfront_engine_cancel(handle);
            }
            catch (ObjectDisposedException)
            {
                // Dispose has ended the step already. This runs on a timer's thread, where a throw ends the process.
            }
        }
    }
}
