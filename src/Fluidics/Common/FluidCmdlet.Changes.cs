namespace Fluidics.Commands;

public abstract partial class FluidCmdlet
{
    /// <summary>A cmdlet as the source of a change: it asks the user, and shows warnings and progress.</summary>
    /// <param name="wasStopped">Whether the device has been stopped since the change was planned.</param>
    private protected sealed class CmdletSource(FluidCmdlet cmdlet, Func<bool> wasStopped) : ChangeSource(cmdlet.Cancel)
    {
        public override bool CanStall => true;

        /// <summary>Whether the user has been asked already, about several changes together.</summary>
        public bool IsApproved { get; init; }

        public override bool Approve(FluidDevice device, Change change) =>
            IsApproved || cmdlet.Approve($"{device.Name} ({device.Port})", change.Describe(device), change.Danger);

        public override void Warn(FluidDevice device, string warning) => cmdlet.Warn(device, warning);

        public override void Progress(FluidDevice device, string status, double done) =>
            cmdlet.ShowProgress(device.Name, status, done);

        public override void BeforeSending(FluidDevice device, Change change)
        {
            PendingQueries.Await(device, Cancel);
            if (wasStopped())
            {
                throw new OperationCanceledException();
            }
        }

        public override void RunAside(Action work) => cmdlet.RunAside(work);
    }
}
