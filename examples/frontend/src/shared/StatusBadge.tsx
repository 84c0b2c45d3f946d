import type { DeploymentStatus } from '../generated/operations';

const LABELS: Record<DeploymentStatus, string> = {
  PENDING: 'Pending',
  IN_PROGRESS: 'In progress',
  FIRMWARE_UPDATING: 'Updating firmware',
  POST_DEPLOYMENT_SOFTWARE_UPDATING: 'Updating software',
  COMPLETE: 'Complete',
  INCOMPLETE: 'Incomplete',
  LIFECYCLE_MODE: 'Lifecycle mode',
  SERVICE_MODE: 'Service mode',
  ERROR: 'Failed',
  CANCELLING: 'Cancelling',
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
