// XML has only text and repeated elements. These tables say what JSON would have held instead.

const names = (list: string): ReadonlySet<string> => new Set(list.trim().split(/\s+/));

export const MAP_PROPERTIES = names('relatedComponents associatedComponents');

export const LIST_PROPERTIES = names(`
  allNetworkIds allUsedInterfaces assignedUsers attachments components controllers
  defaultRepoComponents deploymentDevice deployments deviceGroup devices embeddedRepoComponents
  enclosures entry externalHddHotSpares externalSsdHotSpares externalVirtualDisks fabrics
  firmwareDeviceInventories firmwareList groupUsers hddHotSpares identityList interfaces ioms
  ipRange jobDetails managedDevices memoryList messages networkInterfaceList networkObjects networks
  options parameters partitions physicalDisks possibleValues possibleValuesDisplayName processorList
  resources servers softwareBundles softwareComponents ssdHotSpares systemIDs usedInterfaces
  virtualDisks vms
  DiscoverIPRangeDeviceRequest idList lifecycleModeReasons networkIpAddressList serviceReferences
`);

export const OBJECT_PROPERTIES = names(`
  associatedComponents componentValid deviceGroupList firmwareComplianceComponents
  firmwareRepository groupUserList link managedDeviceList networkConfiguration raidConfiguration
  references relatedComponents serviceTemplate staticNetworkConfiguration
`);

export const NUMBER_PROPERTIES = names(`
  bundleCount componentCount cores createdDate currentClockSpeed currentOperatingSpeed dSTSavings
  defaultPowerCapUpperBoundWatts driveNumber enabledCores failuresCount groupSeqId harddisk
  instances max maxBandwidth maxClockSpeed maxLength maximum memory memoryInGB min minimum nics
  noOfControllers numPhysDisks numberOfCPUs numberOfDeployments numberofdisks partition_index
  partition_no policies port_no rawOffset relativeBandwidthWeight sdcard seqId size slot speed step
  totalCount totalRecords totalReferences updatedDate userBundleCount userSeqId vlanId
  wizardPageNumber
  clusterCount downloadProgress esxiMaintMode extractProgress fileSizeInGigabytes flexosMaintMode
  defaultLeaseTime maxLeaseTime sdnasCount serverCount serviceCount storageCount switchCount vmCount
`);

export const BOOLEAN_PROPERTIES = names(`
  active allUsersAllowed bPresent brownfield canCancel canDelete canDeleteResources canEdit
  canMigrate canRetry canScaleupApplication canScaleupCluster canScaleupNetwork canScaleupServer
  canScaleupStorage canScaleupVM cloned compliant controllerPresent controllerPrimary defaultCatalog
  draft embedded enableApps enableCluster enableServer enableStorage enableVMs enabled generated
  hideFromTemplate inUse individualTeardown infoIcon isNetworkCompleted isSetupCompleted
  isTemplateCompleted manageFirmware managementIPStatic needsAttention optionsSortable partitioned
  present readOnly redundancy required requiredAtDeployment retry scaleUp showGettingStarted static
  supported systemUser teardown templateLocked templateValid updatePassword updateServerFirmware
  updateable useDefaultCatalog usedforfc userBundle userCredentialEnabled valid vds
  configurationChange disruptiveFirmware exitMaintenanceMode firmwareInit inConfiguration
  lifecycleMode noOp preconfigureSVM preconfigureSVMAndUpdate removeService reserved
  teardownAfterCancel unmanaged
`);
