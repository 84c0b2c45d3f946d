const AUDIT = 'createdBy createdDate updatedBy updatedDate';

/** By collection: the columns to sort and filter by, and those only to filter by. */
const COLUMNS: Record<string, [both: string, filterOnly?: string]> = {
  ManagedDevice: [
    `refId displayName serviceTag ipAddress deviceType refType model vendor health healthMessage state
     statusMessage compliant inventoryDate complianceCheckDate discoveredDate infraTemplateId
     infraTemplateDate serverTemplateId serverTemplateDate ${AUDIT}`,
    'credId',
  ],
  Deployment: [`name deploymentDesc health ${AUDIT}`],
  ServiceTemplate: [`name ${AUDIT}`, 'draft'],
  Server: ['serviceTag managementIP health powerState credentialId'],
  DeviceGroup: [`name description ${AUDIT}`],
  Network: [`name description type vlanId ${AUDIT}`],
  DiscoveryRequest: ['id status statusMessage'],
  Credential: ['', 'label'],
  FirmwareRepository: ['createdDate', 'createdBy'],
  User: [
    `userName domainName firstName lastName email phoneNumber enabled role ${AUDIT}`,
    'systemUser',
  ],
};

export function hasPowerFlexColumn(
  collection: string,
  use: 'filterColumns' | 'sortColumns',
  column: string,
): boolean {
  const [both = '', filterOnly = ''] = COLUMNS[collection] ?? [];
  return (
    column !== '' &&
    `${both} ${use === 'filterColumns' ? filterOnly : ''}`.split(/\s+/).includes(column)
  );
}
