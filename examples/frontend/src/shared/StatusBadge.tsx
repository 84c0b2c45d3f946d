import type { DeploymentStatus } from '../generated/operations';

const LABELS: Record<DeploymentStatus, string> = {
  PENDING: 'Pending',
  IN_PROGRESS: 'In progress',
  FIRMWARE_UPDATING: 'Updating firmware',
  COMPLETE: 'Complete',
  ERROR: 'Failed',
  CANCELLED: 'Cancelled',
  OTHER: 'Unknown',
};

export function StatusBadge({ status }: { status: DeploymentStatus | null | undefined }) {
  return (
    <span className="status" data-status={status}>
      {LABELS[status ?? 'OTHER']}
    </span>
  );
}
