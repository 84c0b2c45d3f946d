import type { TypedDocumentNode as DocumentNode } from '@graphql-typed-document-node/core';
export type Maybe<T> = T | null;
export type InputMaybe<T> = Maybe<T>;
export type Exact<T extends { [key: string]: unknown }> = { [K in keyof T]: T[K] };
export type MakeOptional<T, K extends keyof T> = Omit<T, K> & { [SubKey in K]?: Maybe<T[SubKey]> };
export type MakeMaybe<T, K extends keyof T> = Omit<T, K> & { [SubKey in K]: Maybe<T[SubKey]> };
export type MakeEmpty<T extends { [key: string]: unknown }, K extends keyof T> = { [_ in K]?: never };
export type Incremental<T> = T | { [P in keyof T]?: P extends ' $fragmentName' | '__typename' ? T[P] : never };
/** All built-in and custom scalars, mapped to their actual values */
export type Scalars = {
  ID: { input: string; output: string; }
  String: { input: string; output: string; }
  Boolean: { input: boolean; output: boolean; }
  Int: { input: number; output: number; }
  Float: { input: number; output: number; }
  DateTime: { input: string; output: string; }
  JSON: { input: unknown; output: unknown; }
};

export type AddDeploymentComponentsInput = {
  components: Array<AddedComponentInput>;
  id: Scalars['ID']['input'];
  ifUpdatedAt?: InputMaybe<Scalars['DateTime']['input']>;
  parameters?: InputMaybe<Array<ParameterInput>>;
  templateId?: InputMaybe<Scalars['ID']['input']>;
};

export type AddDevicesInput = {
  devices: Array<NewDeviceInput>;
};

export type AddOnModuleCountField =
  | 'ACTIVE'
  | 'APPLIANCE'
  | 'UPLOAD_URL';

export type AddOnModuleFilter = {
  active?: InputMaybe<BooleanFilter>;
  and?: InputMaybe<Array<AddOnModuleFilter>>;
  appliance?: InputMaybe<ApplianceFilter>;
  not?: InputMaybe<AddOnModuleFilter>;
  or?: InputMaybe<Array<AddOnModuleFilter>>;
  refId?: InputMaybe<StringFilter>;
  uploadUrl?: InputMaybe<StringFilter>;
};

export type AddOnModuleOrder = {
  direction?: InputMaybe<OrderDirection>;
  field: AddOnModuleOrderField;
  natural?: InputMaybe<Scalars['Boolean']['input']>;
};

export type AddOnModuleOrderField =
  | 'ACTIVE'
  | 'APPLIANCE'
  | 'REF_ID'
  | 'UPLOAD_URL';

export type AddedComponentInput = {
  componentId: Scalars['String']['input'];
  name?: InputMaybe<Scalars['String']['input']>;
};

export type ApplianceFeature =
  | 'ADD_ON_MODULES'
  | 'BROWNFIELD'
  | 'CATALOG_APPROVAL'
  | 'CHASSIS'
  | 'CHASSIS_DISCOVERY'
  | 'COMPLIANCE_REPORTS'
  | 'COMPLIANCE_WITH_REPOSITORY'
  | 'DEFAULT_CATALOG_DEPLOYMENT'
  | 'DELETE_OPTIONS'
  | 'DEPLOYMENT_CANCEL'
  | 'DEPLOYMENT_VALIDATION'
  | 'DHCP'
  | 'FIRMWARE_UPDATE_REQUEST'
  | 'JOBS'
  | 'MANAGED_STATE_WRITES'
  | 'NETWORKS'
  | 'NTP'
  | 'PROXY'
  | 'SCHEDULED_DEPLOYMENT'
  | 'SERVER_MIGRATION'
  | 'SETUP_WIZARD'
  | 'TEARDOWN'
  | 'TIME_ZONE'
  | 'USERS'
  | 'USER_WRITES'
  | 'VERSION';

export type ApplianceFilter = {
  and?: InputMaybe<Array<ApplianceFilter>>;
  key?: InputMaybe<StringFilter>;
  not?: InputMaybe<ApplianceFilter>;
  or?: InputMaybe<Array<ApplianceFilter>>;
};

export type ApproveFirmwareRepositoryInput = {
  id: Scalars['ID']['input'];
};

export type AssociatedComponentFilter = {
  and?: InputMaybe<Array<AssociatedComponentFilter>>;
  componentId?: InputMaybe<StringFilter>;
  not?: InputMaybe<AssociatedComponentFilter>;
  or?: InputMaybe<Array<AssociatedComponentFilter>>;
  properties?: InputMaybe<PropertyListFilter>;
};

export type AssociatedComponentListFilter = {
  every?: InputMaybe<AssociatedComponentFilter>;
  none?: InputMaybe<AssociatedComponentFilter>;
  some?: InputMaybe<AssociatedComponentFilter>;
};

export type BooleanFilter = {
  eq?: InputMaybe<Scalars['Boolean']['input']>;
  isNull?: InputMaybe<Scalars['Boolean']['input']>;
};

export type CancelDeploymentInput = {
  id: Scalars['ID']['input'];
  ifUpdatedAt?: InputMaybe<Scalars['DateTime']['input']>;
};

export type ChangeKind =
  | 'ADDED'
  | 'CHANGED'
  | 'REMOVED';

export type ChangeKindFilter = {
  eq?: InputMaybe<ChangeKind>;
  in?: InputMaybe<Array<ChangeKind>>;
  isNull?: InputMaybe<Scalars['Boolean']['input']>;
};

export type ChassisControllerFilter = {
  and?: InputMaybe<Array<ChassisControllerFilter>>;
  firmwareVersion?: InputMaybe<StringFilter>;
  name?: InputMaybe<StringFilter>;
  not?: InputMaybe<ChassisControllerFilter>;
  or?: InputMaybe<Array<ChassisControllerFilter>>;
  present?: InputMaybe<BooleanFilter>;
  primary?: InputMaybe<BooleanFilter>;
};

export type ChassisControllerListFilter = {
  every?: InputMaybe<ChassisControllerFilter>;
  none?: InputMaybe<ChassisControllerFilter>;
  some?: InputMaybe<ChassisControllerFilter>;
};

export type ChassisCountField =
  | 'APPLIANCE'
  | 'ASSET_TAG'
  | 'CREDENTIAL'
  | 'CREDENTIAL_REF_ID'
  | 'DEVICE'
  | 'DEVICE_TYPE'
  | 'DISPLAY_NAME'
  | 'HEALTH'
  | 'INVENTORY_ID'
  | 'IP_ADDRESS'
  | 'IP_ADDRESS_STATIC'
  | 'MIDPLANE_VERSION'
  | 'MODEL'
  | 'NAME'
  | 'POWER_CAP_UPPER_BOUND_WATTS'
  | 'RAW_HEALTH'
  | 'SERVICE_TAG';

export type ChassisFilter = {
  and?: InputMaybe<Array<ChassisFilter>>;
  appliance?: InputMaybe<ApplianceFilter>;
  assetTag?: InputMaybe<StringFilter>;
  controllers?: InputMaybe<ChassisControllerListFilter>;
  credential?: InputMaybe<CredentialFilter>;
  credentialRefId?: InputMaybe<StringFilter>;
  device?: InputMaybe<DeviceFilter>;
  deviceType?: InputMaybe<StringFilter>;
  devices?: InputMaybe<DeviceListFilter>;
  displayName?: InputMaybe<StringFilter>;
  health?: InputMaybe<HealthFilter>;
  inventoryId?: InputMaybe<StringFilter>;
  ioms?: InputMaybe<IoModuleListFilter>;
  ipAddress?: InputMaybe<StringFilter>;
  ipAddressStatic?: InputMaybe<BooleanFilter>;
  midplaneVersion?: InputMaybe<StringFilter>;
  model?: InputMaybe<StringFilter>;
  name?: InputMaybe<StringFilter>;
  not?: InputMaybe<ChassisFilter>;
  or?: InputMaybe<Array<ChassisFilter>>;
  powerCapUpperBoundWatts?: InputMaybe<IntFilter>;
  rawHealth?: InputMaybe<StringFilter>;
  refId?: InputMaybe<StringFilter>;
  sensorLog?: InputMaybe<SensorLogEntryListFilter>;
  servers?: InputMaybe<ServerListFilter>;
  serviceTag?: InputMaybe<StringFilter>;
  slots?: InputMaybe<ChassisSlotListFilter>;
  updatedAt?: InputMaybe<DateTimeFilter>;
};

export type ChassisListFilter = {
  every?: InputMaybe<ChassisFilter>;
  none?: InputMaybe<ChassisFilter>;
  some?: InputMaybe<ChassisFilter>;
};

export type ChassisOrder = {
  direction?: InputMaybe<OrderDirection>;
  field: ChassisOrderField;
  natural?: InputMaybe<Scalars['Boolean']['input']>;
};

export type ChassisOrderField =
  | 'APPLIANCE'
  | 'ASSET_TAG'
  | 'CREDENTIAL_REF_ID'
  | 'DEVICE_TYPE'
  | 'DISPLAY_NAME'
  | 'HEALTH'
  | 'INVENTORY_ID'
  | 'IP_ADDRESS'
  | 'IP_ADDRESS_STATIC'
  | 'MIDPLANE_VERSION'
  | 'MODEL'
  | 'NAME'
  | 'POWER_CAP_UPPER_BOUND_WATTS'
  | 'RAW_HEALTH'
  | 'REF_ID'
  | 'SERVICE_TAG'
  | 'UPDATED_AT';

export type ChassisSlotFilter = {
  and?: InputMaybe<Array<ChassisSlotFilter>>;
  health?: InputMaybe<HealthFilter>;
  ipAddress?: InputMaybe<StringFilter>;
  model?: InputMaybe<StringFilter>;
  name?: InputMaybe<StringFilter>;
  not?: InputMaybe<ChassisSlotFilter>;
  or?: InputMaybe<Array<ChassisSlotFilter>>;
  rawHealth?: InputMaybe<StringFilter>;
  server?: InputMaybe<ServerFilter>;
  serviceTag?: InputMaybe<StringFilter>;
};

export type ChassisSlotListFilter = {
  every?: InputMaybe<ChassisSlotFilter>;
  none?: InputMaybe<ChassisSlotFilter>;
  some?: InputMaybe<ChassisSlotFilter>;
};

export type ClearSensorLogInput = {
  id: Scalars['ID']['input'];
};

export type CloneTemplateInput = {
  addComponents?: InputMaybe<Array<NewComponentInput>>;
  allUsersAllowed?: InputMaybe<Scalars['Boolean']['input']>;
  assignUserIds?: InputMaybe<Array<Scalars['ID']['input']>>;
  category?: InputMaybe<Scalars['String']['input']>;
  description?: InputMaybe<Scalars['String']['input']>;
  id: Scalars['ID']['input'];
  manageFirmware?: InputMaybe<Scalars['Boolean']['input']>;
  name: Scalars['String']['input'];
  parameters?: InputMaybe<Array<ParameterInput>>;
  removeComponentIds?: InputMaybe<Array<Scalars['String']['input']>>;
  unassignUserIds?: InputMaybe<Array<Scalars['ID']['input']>>;
};

export type CompareServiceInput = {
  id: Scalars['ID']['input'];
};

export type Compliance =
  | 'COMPLIANT'
  | 'NA'
  | 'NONCOMPLIANT'
  | 'OTHER'
  | 'UNKNOWN'
  | 'UPDATE_REQUIRED';

export type ComplianceFilter = {
  eq?: InputMaybe<Compliance>;
  in?: InputMaybe<Array<Compliance>>;
  isNull?: InputMaybe<Scalars['Boolean']['input']>;
};

export type ComplianceReportFilter = {
  and?: InputMaybe<Array<ComplianceReportFilter>>;
  canUpdate?: InputMaybe<BooleanFilter>;
  compliance?: InputMaybe<ComplianceFilter>;
  complianceCheckedAt?: InputMaybe<DateTimeFilter>;
  device?: InputMaybe<DeviceFilter>;
  firmware?: InputMaybe<DeviceFirmwareListFilter>;
  not?: InputMaybe<ComplianceReportFilter>;
  or?: InputMaybe<Array<ComplianceReportFilter>>;
  rawCompliance?: InputMaybe<StringFilter>;
  refId?: InputMaybe<StringFilter>;
  repositoryName?: InputMaybe<StringFilter>;
};

export type ComplianceReportListFilter = {
  every?: InputMaybe<ComplianceReportFilter>;
  none?: InputMaybe<ComplianceReportFilter>;
  some?: InputMaybe<ComplianceReportFilter>;
};

export type ComponentFilter = {
  and?: InputMaybe<Array<ComponentFilter>>;
  associatedComponents?: InputMaybe<AssociatedComponentListFilter>;
  brownfield?: InputMaybe<BooleanFilter>;
  cloned?: InputMaybe<BooleanFilter>;
  clonedFromComponentId?: InputMaybe<StringFilter>;
  componentId?: InputMaybe<StringFilter>;
  configFile?: InputMaybe<StringFilter>;
  definitionId?: InputMaybe<StringFilter>;
  device?: InputMaybe<DeviceFilter>;
  deviceRefId?: InputMaybe<StringFilter>;
  help?: InputMaybe<StringFilter>;
  identifier?: InputMaybe<StringFilter>;
  instances?: InputMaybe<IntFilter>;
  ipAddress?: InputMaybe<StringFilter>;
  manageFirmware?: InputMaybe<BooleanFilter>;
  managementIpAddress?: InputMaybe<StringFilter>;
  name?: InputMaybe<StringFilter>;
  not?: InputMaybe<ComponentFilter>;
  or?: InputMaybe<Array<ComponentFilter>>;
  osPuppetCertName?: InputMaybe<StringFilter>;
  puppetCertName?: InputMaybe<StringFilter>;
  rawType?: InputMaybe<StringFilter>;
  relatedComponents?: InputMaybe<RelatedComponentListFilter>;
  resources?: InputMaybe<ResourceListFilter>;
  serialNumber?: InputMaybe<StringFilter>;
  subType?: InputMaybe<StringFilter>;
  teardown?: InputMaybe<BooleanFilter>;
  type?: InputMaybe<ComponentTypeFilter>;
  valid?: InputMaybe<BooleanFilter>;
  validationMessages?: InputMaybe<StringListFilter>;
  wiring?: InputMaybe<ServerWiringFilter>;
};

export type ComponentListFilter = {
  every?: InputMaybe<ComponentFilter>;
  none?: InputMaybe<ComponentFilter>;
  some?: InputMaybe<ComponentFilter>;
};

export type ComponentType =
  | 'CLOUDLINK'
  | 'CLUSTER'
  | 'CONFIGURATION'
  | 'OTHER'
  | 'SCALEIO'
  | 'SDNAS'
  | 'SERVER'
  | 'SERVICE'
  | 'STORAGE'
  | 'TOR'
  | 'VIRTUALMACHINE';

export type ComponentTypeFilter = {
  eq?: InputMaybe<ComponentType>;
  in?: InputMaybe<Array<ComponentType>>;
  isNull?: InputMaybe<Scalars['Boolean']['input']>;
};

export type CreateAddOnModuleInput = {
  uploadUrl: Scalars['String']['input'];
};

export type CreateCredentialInput = {
  domain?: InputMaybe<Scalars['String']['input']>;
  kind: CredentialKind;
  label: Scalars['String']['input'];
  osPassword?: InputMaybe<Scalars['String']['input']>;
  osUsername?: InputMaybe<Scalars['String']['input']>;
  password: Scalars['String']['input'];
  protocol?: InputMaybe<Scalars['String']['input']>;
  snmpCommunityString?: InputMaybe<Scalars['String']['input']>;
  username: Scalars['String']['input'];
};

export type CreateDeviceGroupInput = {
  description?: InputMaybe<Scalars['String']['input']>;
  deviceIds?: InputMaybe<Array<Scalars['ID']['input']>>;
  name: Scalars['String']['input'];
  userIds?: InputMaybe<Array<Scalars['ID']['input']>>;
};

export type CreateFirmwareRepositoryInput = {
  default?: InputMaybe<Scalars['Boolean']['input']>;
  name?: InputMaybe<Scalars['String']['input']>;
  password?: InputMaybe<Scalars['String']['input']>;
  sourceLocation: Scalars['String']['input'];
  username?: InputMaybe<Scalars['String']['input']>;
};

export type CreateNetworkInput = {
  description?: InputMaybe<Scalars['String']['input']>;
  dnsSuffix?: InputMaybe<Scalars['String']['input']>;
  gateway?: InputMaybe<Scalars['String']['input']>;
  name: Scalars['String']['input'];
  primaryDns?: InputMaybe<Scalars['String']['input']>;
  ranges?: InputMaybe<Array<IpRangeInput>>;
  secondaryDns?: InputMaybe<Scalars['String']['input']>;
  static?: InputMaybe<Scalars['Boolean']['input']>;
  subnetMask?: InputMaybe<Scalars['String']['input']>;
  type: NetworkType;
  vlanId?: InputMaybe<Scalars['Int']['input']>;
};

export type CreateOsRepositoryInput = {
  imageType: Scalars['String']['input'];
  name: Scalars['String']['input'];
  password?: InputMaybe<Scalars['String']['input']>;
  repositoryType?: InputMaybe<Scalars['String']['input']>;
  sourcePath: Scalars['String']['input'];
  username?: InputMaybe<Scalars['String']['input']>;
};

export type CreateTemplateInput = {
  addComponents?: InputMaybe<Array<NewComponentInput>>;
  allUsersAllowed?: InputMaybe<Scalars['Boolean']['input']>;
  assignUserIds?: InputMaybe<Array<Scalars['ID']['input']>>;
  category?: InputMaybe<Scalars['String']['input']>;
  copyOfId?: InputMaybe<Scalars['ID']['input']>;
  description?: InputMaybe<Scalars['String']['input']>;
  manageFirmware?: InputMaybe<Scalars['Boolean']['input']>;
  name: Scalars['String']['input'];
  parameters?: InputMaybe<Array<ParameterInput>>;
  removeComponentIds?: InputMaybe<Array<Scalars['String']['input']>>;
  unassignUserIds?: InputMaybe<Array<Scalars['ID']['input']>>;
};

export type CreateUserInput = {
  domain?: InputMaybe<Scalars['String']['input']>;
  email?: InputMaybe<Scalars['String']['input']>;
  enabled?: InputMaybe<Scalars['Boolean']['input']>;
  firstName?: InputMaybe<Scalars['String']['input']>;
  lastName?: InputMaybe<Scalars['String']['input']>;
  password: Scalars['String']['input'];
  phoneNumber?: InputMaybe<Scalars['String']['input']>;
  role: Scalars['String']['input'];
  username: Scalars['String']['input'];
};

export type CredentialCountField =
  | 'APPLIANCE'
  | 'CREATED_BY'
  | 'DEVICE_COUNT'
  | 'DOMAIN'
  | 'KIND'
  | 'LABEL'
  | 'POLICY_COUNT'
  | 'PROTOCOL'
  | 'RAW_KIND'
  | 'REFERENCE_COUNT'
  | 'UPDATED_BY'
  | 'USERNAME';

export type CredentialFilter = {
  and?: InputMaybe<Array<CredentialFilter>>;
  appliance?: InputMaybe<ApplianceFilter>;
  chassisList?: InputMaybe<ChassisListFilter>;
  createdAt?: InputMaybe<DateTimeFilter>;
  createdBy?: InputMaybe<StringFilter>;
  deviceCount?: InputMaybe<IntFilter>;
  devices?: InputMaybe<DeviceListFilter>;
  domain?: InputMaybe<StringFilter>;
  kind?: InputMaybe<CredentialKindFilter>;
  label?: InputMaybe<StringFilter>;
  not?: InputMaybe<CredentialFilter>;
  or?: InputMaybe<Array<CredentialFilter>>;
  policyCount?: InputMaybe<IntFilter>;
  protocol?: InputMaybe<StringFilter>;
  rawKind?: InputMaybe<StringFilter>;
  refId?: InputMaybe<StringFilter>;
  referenceCount?: InputMaybe<IntFilter>;
  servers?: InputMaybe<ServerListFilter>;
  updatedAt?: InputMaybe<DateTimeFilter>;
  updatedBy?: InputMaybe<StringFilter>;
  username?: InputMaybe<StringFilter>;
};

export type CredentialKind =
  | 'CHASSIS'
  | 'ELEMENT_MANAGER'
  | 'OS'
  | 'OS_USER'
  | 'OTHER'
  | 'PDU'
  | 'POWERFLEX_GATEWAY'
  | 'SCVMM'
  | 'SERVER'
  | 'STORAGE'
  | 'SWITCH'
  | 'VCENTER';

export type CredentialKindFilter = {
  eq?: InputMaybe<CredentialKind>;
  in?: InputMaybe<Array<CredentialKind>>;
  isNull?: InputMaybe<Scalars['Boolean']['input']>;
};

export type CredentialOrder = {
  direction?: InputMaybe<OrderDirection>;
  field: CredentialOrderField;
  natural?: InputMaybe<Scalars['Boolean']['input']>;
};

export type CredentialOrderField =
  | 'APPLIANCE'
  | 'CREATED_AT'
  | 'CREATED_BY'
  | 'DEVICE_COUNT'
  | 'DOMAIN'
  | 'KIND'
  | 'LABEL'
  | 'POLICY_COUNT'
  | 'PROTOCOL'
  | 'RAW_KIND'
  | 'REFERENCE_COUNT'
  | 'REF_ID'
  | 'UPDATED_AT'
  | 'UPDATED_BY'
  | 'USERNAME';

export type DateTimeFilter = {
  eq?: InputMaybe<Scalars['DateTime']['input']>;
  gt?: InputMaybe<Scalars['DateTime']['input']>;
  gte?: InputMaybe<Scalars['DateTime']['input']>;
  in?: InputMaybe<Array<Scalars['DateTime']['input']>>;
  isNull?: InputMaybe<Scalars['Boolean']['input']>;
  lt?: InputMaybe<Scalars['DateTime']['input']>;
  lte?: InputMaybe<Scalars['DateTime']['input']>;
};

export type DefaultTemplateFilter = {
  and?: InputMaybe<Array<DefaultTemplateFilter>>;
  category?: InputMaybe<StringFilter>;
  components?: InputMaybe<ComponentListFilter>;
  description?: InputMaybe<StringFilter>;
  name?: InputMaybe<StringFilter>;
  not?: InputMaybe<DefaultTemplateFilter>;
  or?: InputMaybe<Array<DefaultTemplateFilter>>;
  valid?: InputMaybe<BooleanFilter>;
  validationMessages?: InputMaybe<StringListFilter>;
};

export type DefineServiceInput = {
  body: Scalars['JSON']['input'];
};

export type DeleteChassisInput = {
  id: Scalars['ID']['input'];
};

export type DeleteCredentialInput = {
  id: Scalars['ID']['input'];
};

export type DeleteDeploymentInput = {
  id: Scalars['ID']['input'];
  serversInInventory?: InputMaybe<ServersInInventory>;
  serversManagedState?: InputMaybe<ServersManagedState>;
};

export type DeleteDeviceGroupInput = {
  id: Scalars['ID']['input'];
};

export type DeleteDiscoveryInput = {
  id: Scalars['ID']['input'];
};

export type DeleteNetworkInput = {
  id: Scalars['ID']['input'];
};

export type DeleteOsRepositoryInput = {
  id: Scalars['ID']['input'];
};

export type DeleteTemplateInput = {
  id: Scalars['ID']['input'];
};

export type DeleteUserInput = {
  id: Scalars['ID']['input'];
};

export type DependencyFilter = {
  and?: InputMaybe<Array<DependencyFilter>>;
  not?: InputMaybe<DependencyFilter>;
  or?: InputMaybe<Array<DependencyFilter>>;
  parameterId?: InputMaybe<StringFilter>;
  values?: InputMaybe<StringListFilter>;
};

export type DependencyListFilter = {
  every?: InputMaybe<DependencyFilter>;
  none?: InputMaybe<DependencyFilter>;
  some?: InputMaybe<DependencyFilter>;
};

export type DeployTemplateInput = {
  allUsersAllowed?: InputMaybe<Scalars['Boolean']['input']>;
  assignUserIds?: InputMaybe<Array<Scalars['ID']['input']>>;
  description?: InputMaybe<Scalars['String']['input']>;
  dryRun?: InputMaybe<Scalars['Boolean']['input']>;
  firmwareRepositoryId?: InputMaybe<Scalars['ID']['input']>;
  name: Scalars['String']['input'];
  parameters?: InputMaybe<Array<ParameterInput>>;
  scheduledAt?: InputMaybe<Scalars['DateTime']['input']>;
  templateId: Scalars['ID']['input'];
  updateServerFirmware?: InputMaybe<Scalars['Boolean']['input']>;
  useDefaultCatalog?: InputMaybe<Scalars['Boolean']['input']>;
};

export type DeploymentCountField =
  | 'ALL_USERS_ALLOWED'
  | 'APPLIANCE'
  | 'BROWNFIELD'
  | 'CAN_ADD_APPLICATION'
  | 'CAN_ADD_CLUSTER'
  | 'CAN_ADD_NETWORK'
  | 'CAN_ADD_SERVER'
  | 'CAN_ADD_STORAGE'
  | 'CAN_ADD_VM'
  | 'CAN_CANCEL'
  | 'CAN_DELETE'
  | 'CAN_DELETE_RESOURCES'
  | 'CAN_EDIT'
  | 'CAN_MIGRATE'
  | 'CAN_RETRY'
  | 'COMPLIANT'
  | 'CREATED_BY'
  | 'CURRENT_BATCH_COUNT'
  | 'CURRENT_STEP_COUNT'
  | 'CURRENT_STEP_MESSAGE'
  | 'CUSTOM_IMAGE'
  | 'DESCRIPTION'
  | 'DEVICE_HEALTH'
  | 'FIRMWARE_REPOSITORY'
  | 'FIRMWARE_REPOSITORY_REF_ID'
  | 'HEALTH'
  | 'INDIVIDUAL_TEARDOWN'
  | 'JOB_ID'
  | 'LIFECYCLE_MODE'
  | 'NAME'
  | 'OPERATION_STATUS'
  | 'OPERATION_TYPE'
  | 'OWNER'
  | 'RAW_DEVICE_HEALTH'
  | 'RAW_HEALTH'
  | 'RAW_OPERATION_TYPE'
  | 'RAW_STATUS'
  | 'RETRY'
  | 'SCALE_UP'
  | 'STATUS'
  | 'TEARDOWN'
  | 'TEMPLATE'
  | 'TEMPLATE_NAME'
  | 'TEMPLATE_REF_ID'
  | 'TEMPLATE_VALID'
  | 'TOTAL_BATCH_COUNT'
  | 'TOTAL_NUM_OF_STEPS'
  | 'UPDATED_BY'
  | 'UPDATE_SERVER_FIRMWARE'
  | 'USE_DEFAULT_CATALOG'
  | 'VDS';

export type DeploymentFilter = {
  addresses?: InputMaybe<NetworkAddressListFilter>;
  allUsersAllowed?: InputMaybe<BooleanFilter>;
  and?: InputMaybe<Array<DeploymentFilter>>;
  appliance?: InputMaybe<ApplianceFilter>;
  assignedUsers?: InputMaybe<UserListFilter>;
  brownfield?: InputMaybe<BooleanFilter>;
  canAddApplication?: InputMaybe<BooleanFilter>;
  canAddCluster?: InputMaybe<BooleanFilter>;
  canAddNetwork?: InputMaybe<BooleanFilter>;
  canAddServer?: InputMaybe<BooleanFilter>;
  canAddStorage?: InputMaybe<BooleanFilter>;
  canAddVm?: InputMaybe<BooleanFilter>;
  canCancel?: InputMaybe<BooleanFilter>;
  canDelete?: InputMaybe<BooleanFilter>;
  canDeleteResources?: InputMaybe<BooleanFilter>;
  canEdit?: InputMaybe<BooleanFilter>;
  canMigrate?: InputMaybe<BooleanFilter>;
  canRetry?: InputMaybe<BooleanFilter>;
  complianceReports?: InputMaybe<ComplianceReportListFilter>;
  compliant?: InputMaybe<BooleanFilter>;
  components?: InputMaybe<ComponentListFilter>;
  count?: InputMaybe<IntFilter>;
  createdAt?: InputMaybe<DateTimeFilter>;
  createdBy?: InputMaybe<StringFilter>;
  currentBatchCount?: InputMaybe<IntFilter>;
  currentStepCount?: InputMaybe<IntFilter>;
  currentStepMessage?: InputMaybe<StringFilter>;
  customImage?: InputMaybe<StringFilter>;
  description?: InputMaybe<StringFilter>;
  deviceHealth?: InputMaybe<HealthFilter>;
  devices?: InputMaybe<DeviceListFilter>;
  finishedAt?: InputMaybe<DateTimeFilter>;
  firmwareRepository?: InputMaybe<FirmwareRepositoryFilter>;
  firmwareRepositoryRefId?: InputMaybe<StringFilter>;
  health?: InputMaybe<HealthFilter>;
  individualTeardown?: InputMaybe<BooleanFilter>;
  jobId?: InputMaybe<StringFilter>;
  lifecycleMode?: InputMaybe<BooleanFilter>;
  lifecycleModeReasons?: InputMaybe<StringListFilter>;
  log?: InputMaybe<DeploymentLogEntryListFilter>;
  members?: InputMaybe<DeploymentMemberListFilter>;
  name?: InputMaybe<StringFilter>;
  networks?: InputMaybe<NetworkListFilter>;
  not?: InputMaybe<DeploymentFilter>;
  operationStatus?: InputMaybe<StringFilter>;
  operationType?: InputMaybe<DeploymentOperationFilter>;
  or?: InputMaybe<Array<DeploymentFilter>>;
  owner?: InputMaybe<StringFilter>;
  rawDeviceHealth?: InputMaybe<StringFilter>;
  rawHealth?: InputMaybe<StringFilter>;
  rawOperationType?: InputMaybe<StringFilter>;
  rawStatus?: InputMaybe<StringFilter>;
  refId?: InputMaybe<StringFilter>;
  retry?: InputMaybe<BooleanFilter>;
  scaleUp?: InputMaybe<BooleanFilter>;
  scheduledAt?: InputMaybe<DateTimeFilter>;
  startedAt?: InputMaybe<DateTimeFilter>;
  status?: InputMaybe<DeploymentStatusFilter>;
  teardown?: InputMaybe<BooleanFilter>;
  template?: InputMaybe<TemplateFilter>;
  templateName?: InputMaybe<StringFilter>;
  templateRefId?: InputMaybe<StringFilter>;
  templateValid?: InputMaybe<BooleanFilter>;
  totalBatchCount?: InputMaybe<IntFilter>;
  totalNumOfSteps?: InputMaybe<IntFilter>;
  updateServerFirmware?: InputMaybe<BooleanFilter>;
  updatedAt?: InputMaybe<DateTimeFilter>;
  updatedBy?: InputMaybe<StringFilter>;
  useDefaultCatalog?: InputMaybe<BooleanFilter>;
  vds?: InputMaybe<BooleanFilter>;
  virtualMachines?: InputMaybe<VirtualMachineListFilter>;
};

export type DeploymentListFilter = {
  every?: InputMaybe<DeploymentFilter>;
  none?: InputMaybe<DeploymentFilter>;
  some?: InputMaybe<DeploymentFilter>;
};

export type DeploymentLogEntryFilter = {
  and?: InputMaybe<Array<DeploymentLogEntryFilter>>;
  componentId?: InputMaybe<StringFilter>;
  executionId?: InputMaybe<StringFilter>;
  level?: InputMaybe<StringFilter>;
  loggedAt?: InputMaybe<DateTimeFilter>;
  message?: InputMaybe<StringFilter>;
  not?: InputMaybe<DeploymentLogEntryFilter>;
  or?: InputMaybe<Array<DeploymentLogEntryFilter>>;
};

export type DeploymentLogEntryListFilter = {
  every?: InputMaybe<DeploymentLogEntryFilter>;
  none?: InputMaybe<DeploymentLogEntryFilter>;
  some?: InputMaybe<DeploymentLogEntryFilter>;
};

export type DeploymentMemberFilter = {
  and?: InputMaybe<Array<DeploymentMemberFilter>>;
  brownfield?: InputMaybe<BooleanFilter>;
  brownfieldStatus?: InputMaybe<StringFilter>;
  compliance?: InputMaybe<ComplianceFilter>;
  component?: InputMaybe<ComponentFilter>;
  componentId?: InputMaybe<StringFilter>;
  componentType?: InputMaybe<ComponentTypeFilter>;
  currentIpAddress?: InputMaybe<StringFilter>;
  device?: InputMaybe<DeviceFilter>;
  deviceGroupName?: InputMaybe<StringFilter>;
  deviceRefId?: InputMaybe<StringFilter>;
  deviceState?: InputMaybe<DeviceStateFilter>;
  deviceType?: InputMaybe<StringFilter>;
  endedAt?: InputMaybe<DateTimeFilter>;
  health?: InputMaybe<HealthFilter>;
  healthMessage?: InputMaybe<StringFilter>;
  ipAddress?: InputMaybe<StringFilter>;
  kind?: InputMaybe<DeviceKindFilter>;
  model?: InputMaybe<StringFilter>;
  not?: InputMaybe<DeploymentMemberFilter>;
  or?: InputMaybe<Array<DeploymentMemberFilter>>;
  puppetCertName?: InputMaybe<StringFilter>;
  rawCompliance?: InputMaybe<StringFilter>;
  rawComponentType?: InputMaybe<StringFilter>;
  rawDeviceState?: InputMaybe<StringFilter>;
  rawHealth?: InputMaybe<StringFilter>;
  rawStatus?: InputMaybe<StringFilter>;
  serviceTag?: InputMaybe<StringFilter>;
  startedAt?: InputMaybe<DateTimeFilter>;
  status?: InputMaybe<DeploymentStatusFilter>;
  statusMessage?: InputMaybe<StringFilter>;
};

export type DeploymentMemberListFilter = {
  every?: InputMaybe<DeploymentMemberFilter>;
  none?: InputMaybe<DeploymentMemberFilter>;
  some?: InputMaybe<DeploymentMemberFilter>;
};

export type DeploymentOperation =
  | 'CREATE'
  | 'NONE'
  | 'OTHER'
  | 'RETRY'
  | 'SCALEUP'
  | 'SERVICE_MODE'
  | 'TEARDOWN'
  | 'UPDATE_FIRMWARE';

export type DeploymentOperationFilter = {
  eq?: InputMaybe<DeploymentOperation>;
  in?: InputMaybe<Array<DeploymentOperation>>;
  isNull?: InputMaybe<Scalars['Boolean']['input']>;
};

export type DeploymentOrder = {
  direction?: InputMaybe<OrderDirection>;
  field: DeploymentOrderField;
  natural?: InputMaybe<Scalars['Boolean']['input']>;
};

export type DeploymentOrderField =
  | 'ALL_USERS_ALLOWED'
  | 'APPLIANCE'
  | 'BROWNFIELD'
  | 'CAN_ADD_APPLICATION'
  | 'CAN_ADD_CLUSTER'
  | 'CAN_ADD_NETWORK'
  | 'CAN_ADD_SERVER'
  | 'CAN_ADD_STORAGE'
  | 'CAN_ADD_VM'
  | 'CAN_CANCEL'
  | 'CAN_DELETE'
  | 'CAN_DELETE_RESOURCES'
  | 'CAN_EDIT'
  | 'CAN_MIGRATE'
  | 'CAN_RETRY'
  | 'COMPLIANT'
  | 'COUNT'
  | 'CREATED_AT'
  | 'CREATED_BY'
  | 'CURRENT_BATCH_COUNT'
  | 'CURRENT_STEP_COUNT'
  | 'CURRENT_STEP_MESSAGE'
  | 'CUSTOM_IMAGE'
  | 'DESCRIPTION'
  | 'DEVICE_HEALTH'
  | 'FINISHED_AT'
  | 'FIRMWARE_REPOSITORY_REF_ID'
  | 'HEALTH'
  | 'INDIVIDUAL_TEARDOWN'
  | 'JOB_ID'
  | 'LIFECYCLE_MODE'
  | 'NAME'
  | 'OPERATION_STATUS'
  | 'OPERATION_TYPE'
  | 'OWNER'
  | 'RAW_DEVICE_HEALTH'
  | 'RAW_HEALTH'
  | 'RAW_OPERATION_TYPE'
  | 'RAW_STATUS'
  | 'REF_ID'
  | 'RETRY'
  | 'SCALE_UP'
  | 'SCHEDULED_AT'
  | 'STARTED_AT'
  | 'STATUS'
  | 'TEARDOWN'
  | 'TEMPLATE_NAME'
  | 'TEMPLATE_REF_ID'
  | 'TEMPLATE_VALID'
  | 'TOTAL_BATCH_COUNT'
  | 'TOTAL_NUM_OF_STEPS'
  | 'UPDATED_AT'
  | 'UPDATED_BY'
  | 'UPDATE_SERVER_FIRMWARE'
  | 'USE_DEFAULT_CATALOG'
  | 'VDS';

export type DeploymentStatus =
  | 'CANCELLED'
  | 'CANCELLING'
  | 'COMPLETE'
  | 'ERROR'
  | 'FIRMWARE_UPDATING'
  | 'INCOMPLETE'
  | 'IN_PROGRESS'
  | 'LIFECYCLE_MODE'
  | 'OTHER'
  | 'PENDING'
  | 'POST_DEPLOYMENT_SOFTWARE_UPDATING'
  | 'SERVICE_MODE';

export type DeploymentStatusFilter = {
  eq?: InputMaybe<DeploymentStatus>;
  in?: InputMaybe<Array<DeploymentStatus>>;
  isNull?: InputMaybe<Scalars['Boolean']['input']>;
};

export type DeviceCountField =
  | 'APPLIANCE'
  | 'CHASSIS'
  | 'CHASSIS_REF_ID'
  | 'COMPLIANCE'
  | 'CPU_COUNT'
  | 'CPU_TYPE'
  | 'CREDENTIAL'
  | 'CREDENTIAL_REF_ID'
  | 'CURRENT_IP_ADDRESS'
  | 'CUSTOM_FIRMWARE'
  | 'DEVICE_TYPE'
  | 'DISCOVERED_TYPE'
  | 'ESXI_MAINT_MODE'
  | 'FAILURE_COUNT'
  | 'FIRMWARE_NAME'
  | 'FLEXOS_MAINT_MODE'
  | 'HEALTH'
  | 'HEALTH_MESSAGE'
  | 'HOST_NAME'
  | 'INFRA_TEMPLATE_REF_ID'
  | 'IN_USE'
  | 'IP_ADDRESS'
  | 'KIND'
  | 'MANAGED_STATE'
  | 'MANUFACTURER'
  | 'MEMORY_GB'
  | 'MODEL'
  | 'NAME'
  | 'NEEDS_ATTENTION'
  | 'NIC_COUNT'
  | 'OPERATING_SYSTEM'
  | 'OS_IMAGE_TYPE'
  | 'OS_IP_ADDRESS'
  | 'PUPPET_CERT_NAME'
  | 'RAW_COMPLIANCE'
  | 'RAW_HEALTH'
  | 'RAW_STATE'
  | 'SERVER'
  | 'SERVER_TEMPLATE_REF_ID'
  | 'SERVICE_TAG'
  | 'STATE'
  | 'STATUS_MESSAGE'
  | 'SVM_IMAGE_TYPE'
  | 'SVM_IP_ADDRESS'
  | 'SVM_NAME'
  | 'SYSTEM_ID';

export type DeviceFilter = {
  and?: InputMaybe<Array<DeviceFilter>>;
  appliance?: InputMaybe<ApplianceFilter>;
  chassis?: InputMaybe<ChassisFilter>;
  chassisRefId?: InputMaybe<StringFilter>;
  compliance?: InputMaybe<ComplianceFilter>;
  complianceCheckedAt?: InputMaybe<DateTimeFilter>;
  cpuCount?: InputMaybe<IntFilter>;
  cpuType?: InputMaybe<StringFilter>;
  credential?: InputMaybe<CredentialFilter>;
  credentialRefId?: InputMaybe<StringFilter>;
  currentIpAddress?: InputMaybe<StringFilter>;
  customFirmware?: InputMaybe<BooleanFilter>;
  defaultTemplate?: InputMaybe<DefaultTemplateFilter>;
  deployments?: InputMaybe<DeploymentListFilter>;
  deviceType?: InputMaybe<StringFilter>;
  discoveredAt?: InputMaybe<DateTimeFilter>;
  discoveredType?: InputMaybe<StringFilter>;
  discoveries?: InputMaybe<DiscoveryListFilter>;
  esxiMaintMode?: InputMaybe<IntFilter>;
  failureCount?: InputMaybe<IntFilter>;
  firmware?: InputMaybe<DeviceFirmwareListFilter>;
  firmwareName?: InputMaybe<StringFilter>;
  flexosMaintMode?: InputMaybe<IntFilter>;
  groups?: InputMaybe<DeviceGroupListFilter>;
  health?: InputMaybe<HealthFilter>;
  healthMessage?: InputMaybe<StringFilter>;
  hostName?: InputMaybe<StringFilter>;
  inUse?: InputMaybe<BooleanFilter>;
  infraTemplateAppliedAt?: InputMaybe<DateTimeFilter>;
  infraTemplateRefId?: InputMaybe<StringFilter>;
  inventoriedAt?: InputMaybe<DateTimeFilter>;
  ipAddress?: InputMaybe<StringFilter>;
  kind?: InputMaybe<DeviceKindFilter>;
  managedState?: InputMaybe<StringFilter>;
  manufacturer?: InputMaybe<StringFilter>;
  memoryGb?: InputMaybe<IntFilter>;
  model?: InputMaybe<StringFilter>;
  name?: InputMaybe<StringFilter>;
  needsAttention?: InputMaybe<BooleanFilter>;
  nicCount?: InputMaybe<IntFilter>;
  not?: InputMaybe<DeviceFilter>;
  operatingSystem?: InputMaybe<StringFilter>;
  or?: InputMaybe<Array<DeviceFilter>>;
  osImageType?: InputMaybe<StringFilter>;
  osIpAddress?: InputMaybe<StringFilter>;
  puppetCertName?: InputMaybe<StringFilter>;
  rawCompliance?: InputMaybe<StringFilter>;
  rawHealth?: InputMaybe<StringFilter>;
  rawState?: InputMaybe<StringFilter>;
  refId?: InputMaybe<StringFilter>;
  server?: InputMaybe<ServerFilter>;
  serverTemplateAppliedAt?: InputMaybe<DateTimeFilter>;
  serverTemplateRefId?: InputMaybe<StringFilter>;
  serviceTag?: InputMaybe<StringFilter>;
  state?: InputMaybe<DeviceStateFilter>;
  statusMessage?: InputMaybe<StringFilter>;
  svmImageType?: InputMaybe<StringFilter>;
  svmIpAddress?: InputMaybe<StringFilter>;
  svmName?: InputMaybe<StringFilter>;
  systemId?: InputMaybe<StringFilter>;
};

export type DeviceFirmwareFilter = {
  and?: InputMaybe<Array<DeviceFirmwareFilter>>;
  compliance?: InputMaybe<ComplianceFilter>;
  componentId?: InputMaybe<StringFilter>;
  componentType?: InputMaybe<StringFilter>;
  defaultRepositoryComponents?: InputMaybe<FirmwareComponentListFilter>;
  embeddedRepositoryComponents?: InputMaybe<FirmwareComponentListFilter>;
  name?: InputMaybe<StringFilter>;
  not?: InputMaybe<DeviceFirmwareFilter>;
  or?: InputMaybe<Array<DeviceFirmwareFilter>>;
  pciDeviceId?: InputMaybe<StringFilter>;
  pciSubDeviceId?: InputMaybe<StringFilter>;
  pciSubVendorId?: InputMaybe<StringFilter>;
  pciVendorId?: InputMaybe<StringFilter>;
  rawCompliance?: InputMaybe<StringFilter>;
  systemId?: InputMaybe<StringFilter>;
  targetVersion?: InputMaybe<StringFilter>;
  updatedAt?: InputMaybe<DateTimeFilter>;
  version?: InputMaybe<StringFilter>;
};

export type DeviceFirmwareListFilter = {
  every?: InputMaybe<DeviceFirmwareFilter>;
  none?: InputMaybe<DeviceFirmwareFilter>;
  some?: InputMaybe<DeviceFirmwareFilter>;
};

export type DeviceGroupCountField =
  | 'APPLIANCE'
  | 'CREATED_BY'
  | 'DESCRIPTION'
  | 'NAME'
  | 'UPDATED_BY';

export type DeviceGroupFilter = {
  and?: InputMaybe<Array<DeviceGroupFilter>>;
  appliance?: InputMaybe<ApplianceFilter>;
  createdAt?: InputMaybe<DateTimeFilter>;
  createdBy?: InputMaybe<StringFilter>;
  description?: InputMaybe<StringFilter>;
  devices?: InputMaybe<DeviceListFilter>;
  name?: InputMaybe<StringFilter>;
  not?: InputMaybe<DeviceGroupFilter>;
  or?: InputMaybe<Array<DeviceGroupFilter>>;
  refId?: InputMaybe<StringFilter>;
  updatedAt?: InputMaybe<DateTimeFilter>;
  updatedBy?: InputMaybe<StringFilter>;
  users?: InputMaybe<UserListFilter>;
};

export type DeviceGroupListFilter = {
  every?: InputMaybe<DeviceGroupFilter>;
  none?: InputMaybe<DeviceGroupFilter>;
  some?: InputMaybe<DeviceGroupFilter>;
};

export type DeviceGroupOrder = {
  direction?: InputMaybe<OrderDirection>;
  field: DeviceGroupOrderField;
  natural?: InputMaybe<Scalars['Boolean']['input']>;
};

export type DeviceGroupOrderField =
  | 'APPLIANCE'
  | 'CREATED_AT'
  | 'CREATED_BY'
  | 'DESCRIPTION'
  | 'NAME'
  | 'REF_ID'
  | 'UPDATED_AT'
  | 'UPDATED_BY';

export type DeviceKind =
  | 'CHASSIS'
  | 'OTHER'
  | 'POWERFLEX_GATEWAY'
  | 'SERVER'
  | 'STORAGE'
  | 'SWITCH'
  | 'VM_MANAGER';

export type DeviceKindFilter = {
  eq?: InputMaybe<DeviceKind>;
  in?: InputMaybe<Array<DeviceKind>>;
  isNull?: InputMaybe<Scalars['Boolean']['input']>;
};

export type DeviceListFilter = {
  every?: InputMaybe<DeviceFilter>;
  none?: InputMaybe<DeviceFilter>;
  some?: InputMaybe<DeviceFilter>;
};

export type DeviceOrder = {
  direction?: InputMaybe<OrderDirection>;
  field: DeviceOrderField;
  natural?: InputMaybe<Scalars['Boolean']['input']>;
};

export type DeviceOrderField =
  | 'APPLIANCE'
  | 'CHASSIS_REF_ID'
  | 'COMPLIANCE'
  | 'COMPLIANCE_CHECKED_AT'
  | 'CPU_COUNT'
  | 'CPU_TYPE'
  | 'CREDENTIAL_REF_ID'
  | 'CURRENT_IP_ADDRESS'
  | 'CUSTOM_FIRMWARE'
  | 'DEVICE_TYPE'
  | 'DISCOVERED_AT'
  | 'DISCOVERED_TYPE'
  | 'ESXI_MAINT_MODE'
  | 'FAILURE_COUNT'
  | 'FIRMWARE_NAME'
  | 'FLEXOS_MAINT_MODE'
  | 'HEALTH'
  | 'HEALTH_MESSAGE'
  | 'HOST_NAME'
  | 'INFRA_TEMPLATE_APPLIED_AT'
  | 'INFRA_TEMPLATE_REF_ID'
  | 'INVENTORIED_AT'
  | 'IN_USE'
  | 'IP_ADDRESS'
  | 'KIND'
  | 'MANAGED_STATE'
  | 'MANUFACTURER'
  | 'MEMORY_GB'
  | 'MODEL'
  | 'NAME'
  | 'NEEDS_ATTENTION'
  | 'NIC_COUNT'
  | 'OPERATING_SYSTEM'
  | 'OS_IMAGE_TYPE'
  | 'OS_IP_ADDRESS'
  | 'PUPPET_CERT_NAME'
  | 'RAW_COMPLIANCE'
  | 'RAW_HEALTH'
  | 'RAW_STATE'
  | 'REF_ID'
  | 'SERVER_TEMPLATE_APPLIED_AT'
  | 'SERVER_TEMPLATE_REF_ID'
  | 'SERVICE_TAG'
  | 'STATE'
  | 'STATUS_MESSAGE'
  | 'SVM_IMAGE_TYPE'
  | 'SVM_IP_ADDRESS'
  | 'SVM_NAME'
  | 'SYSTEM_ID';

export type DeviceState =
  | 'CANCELLED'
  | 'CONFIGURATION_ERROR'
  | 'DELETED'
  | 'DELETE_FAILED'
  | 'DEPLOYED'
  | 'DEPLOYING'
  | 'DEPLOYMENT_ERROR'
  | 'DISCOVERED'
  | 'DISCOVERY_FAILED'
  | 'OTHER'
  | 'PENDING'
  | 'PENDING_CONFIGURATION_TEMPLATE'
  | 'PENDING_DELETE'
  | 'PENDING_SERVICE_MODE'
  | 'READY'
  | 'RESERVED'
  | 'SERVICE_MODE'
  | 'UNMANAGED'
  | 'UPDATE_FAILED'
  | 'UPDATING';

export type DeviceStateFilter = {
  eq?: InputMaybe<DeviceState>;
  in?: InputMaybe<Array<DeviceState>>;
  isNull?: InputMaybe<Scalars['Boolean']['input']>;
};

export type DiscoverDevicesInput = {
  ranges: Array<DiscoveryRangeInput>;
};

export type DiscoveredDeviceFilter = {
  and?: InputMaybe<Array<DiscoveredDeviceFilter>>;
  device?: InputMaybe<DeviceFilter>;
  deviceRefId?: InputMaybe<StringFilter>;
  deviceType?: InputMaybe<StringFilter>;
  ipAddress?: InputMaybe<StringFilter>;
  kind?: InputMaybe<DeviceKindFilter>;
  model?: InputMaybe<StringFilter>;
  name?: InputMaybe<StringFilter>;
  not?: InputMaybe<DiscoveredDeviceFilter>;
  or?: InputMaybe<Array<DiscoveredDeviceFilter>>;
  serviceTag?: InputMaybe<StringFilter>;
  vendor?: InputMaybe<StringFilter>;
};

export type DiscoveredDeviceListFilter = {
  every?: InputMaybe<DiscoveredDeviceFilter>;
  none?: InputMaybe<DiscoveredDeviceFilter>;
  some?: InputMaybe<DiscoveredDeviceFilter>;
};

export type DiscoveryCountField =
  | 'APPLIANCE'
  | 'RAW_STATUS'
  | 'STATUS';

export type DiscoveryFilter = {
  and?: InputMaybe<Array<DiscoveryFilter>>;
  appliance?: InputMaybe<ApplianceFilter>;
  devices?: InputMaybe<DeviceListFilter>;
  found?: InputMaybe<DiscoveredDeviceListFilter>;
  not?: InputMaybe<DiscoveryFilter>;
  or?: InputMaybe<Array<DiscoveryFilter>>;
  rawStatus?: InputMaybe<StringFilter>;
  refId?: InputMaybe<StringFilter>;
  results?: InputMaybe<DiscoveryResultListFilter>;
  status?: InputMaybe<DiscoveryStatusFilter>;
};

export type DiscoveryListFilter = {
  every?: InputMaybe<DiscoveryFilter>;
  none?: InputMaybe<DiscoveryFilter>;
  some?: InputMaybe<DiscoveryFilter>;
};

export type DiscoveryOrder = {
  direction?: InputMaybe<OrderDirection>;
  field: DiscoveryOrderField;
  natural?: InputMaybe<Scalars['Boolean']['input']>;
};

export type DiscoveryOrderField =
  | 'APPLIANCE'
  | 'RAW_STATUS'
  | 'REF_ID'
  | 'STATUS';

export type DiscoveryRangeInput = {
  bmcCredentialId?: InputMaybe<Scalars['ID']['input']>;
  chassisCredentialId?: InputMaybe<Scalars['ID']['input']>;
  deviceType?: InputMaybe<Scalars['String']['input']>;
  elementManagerCredentialId?: InputMaybe<Scalars['ID']['input']>;
  endIp?: InputMaybe<Scalars['String']['input']>;
  reserved?: InputMaybe<Scalars['Boolean']['input']>;
  scvmmCredentialId?: InputMaybe<Scalars['ID']['input']>;
  serverCredentialId?: InputMaybe<Scalars['ID']['input']>;
  serverPoolId?: InputMaybe<Scalars['ID']['input']>;
  startIp: Scalars['String']['input'];
  storageCredentialId?: InputMaybe<Scalars['ID']['input']>;
  switchCredentialId?: InputMaybe<Scalars['ID']['input']>;
  unmanaged?: InputMaybe<Scalars['Boolean']['input']>;
  vCenterCredentialId?: InputMaybe<Scalars['ID']['input']>;
};

export type DiscoveryResultFilter = {
  and?: InputMaybe<Array<DiscoveryResultFilter>>;
  device?: InputMaybe<DeviceFilter>;
  deviceRefId?: InputMaybe<StringFilter>;
  deviceType?: InputMaybe<StringFilter>;
  discoveredType?: InputMaybe<StringFilter>;
  firmware?: InputMaybe<DeviceFirmwareListFilter>;
  healthState?: InputMaybe<StringFilter>;
  iomCount?: InputMaybe<IntFilter>;
  ipAddress?: InputMaybe<StringFilter>;
  kind?: InputMaybe<DeviceKindFilter>;
  model?: InputMaybe<StringFilter>;
  not?: InputMaybe<DiscoveryResultFilter>;
  or?: InputMaybe<Array<DiscoveryResultFilter>>;
  resultId?: InputMaybe<StringFilter>;
  serverCount?: InputMaybe<IntFilter>;
  serverType?: InputMaybe<StringFilter>;
  serviceTag?: InputMaybe<StringFilter>;
  statusMessage?: InputMaybe<StringFilter>;
};

export type DiscoveryResultListFilter = {
  every?: InputMaybe<DiscoveryResultFilter>;
  none?: InputMaybe<DiscoveryResultFilter>;
  some?: InputMaybe<DiscoveryResultFilter>;
};

export type DiscoveryStatus =
  | 'CONNECTED'
  | 'IN_PROGRESS'
  | 'OTHER'
  | 'PENDING'
  | 'SUCCESS'
  | 'UNSUPPORTED';

export type DiscoveryStatusFilter = {
  eq?: InputMaybe<DiscoveryStatus>;
  in?: InputMaybe<Array<DiscoveryStatus>>;
  isNull?: InputMaybe<Scalars['Boolean']['input']>;
};

export type DiskFilter = {
  and?: InputMaybe<Array<DiskFilter>>;
  driveNumber?: InputMaybe<IntFilter>;
  fqdd?: InputMaybe<StringFilter>;
  hotSpareStatus?: InputMaybe<StringFilter>;
  mediaType?: InputMaybe<StringFilter>;
  not?: InputMaybe<DiskFilter>;
  or?: InputMaybe<Array<DiskFilter>>;
  sizeBytes?: InputMaybe<FloatFilter>;
};

export type DiskListFilter = {
  every?: InputMaybe<DiskFilter>;
  none?: InputMaybe<DiskFilter>;
  some?: InputMaybe<DiskFilter>;
};

export type EnclosureFilter = {
  and?: InputMaybe<Array<EnclosureFilter>>;
  fqdd?: InputMaybe<StringFilter>;
  not?: InputMaybe<EnclosureFilter>;
  or?: InputMaybe<Array<EnclosureFilter>>;
  productName?: InputMaybe<StringFilter>;
};

export type EnclosureListFilter = {
  every?: InputMaybe<EnclosureFilter>;
  none?: InputMaybe<EnclosureFilter>;
  some?: InputMaybe<EnclosureFilter>;
};

export type EntityChangeCountField =
  | 'APPLIANCE'
  | 'KIND'
  | 'NAME'
  | 'TYPE';

export type EntityChangeFilter = {
  and?: InputMaybe<Array<EntityChangeFilter>>;
  appliance?: InputMaybe<ApplianceFilter>;
  fields?: InputMaybe<StringListFilter>;
  kind?: InputMaybe<ChangeKindFilter>;
  name?: InputMaybe<StringFilter>;
  not?: InputMaybe<EntityChangeFilter>;
  notBefore?: InputMaybe<DateTimeFilter>;
  or?: InputMaybe<Array<EntityChangeFilter>>;
  refId?: InputMaybe<StringFilter>;
  seenAt?: InputMaybe<DateTimeFilter>;
  type?: InputMaybe<EntityTypeFilter>;
  write?: InputMaybe<RecordedWriteFilter>;
};

export type EntityType =
  | 'ADD_ON_MODULE'
  | 'CHASSIS'
  | 'CREDENTIAL'
  | 'DEPLOYMENT'
  | 'DEVICE'
  | 'DEVICE_GROUP'
  | 'DISCOVERY'
  | 'FIRMWARE_BUNDLE'
  | 'FIRMWARE_COMPONENT'
  | 'FIRMWARE_REPOSITORY'
  | 'NETWORK'
  | 'OS_REPOSITORY'
  | 'SERVER'
  | 'TEMPLATE'
  | 'USER';

export type EntityTypeFilter = {
  eq?: InputMaybe<EntityType>;
  in?: InputMaybe<Array<EntityType>>;
  isNull?: InputMaybe<Scalars['Boolean']['input']>;
};

export type FabricFilter = {
  and?: InputMaybe<Array<FabricFilter>>;
  enabled?: InputMaybe<BooleanFilter>;
  fabricType?: InputMaybe<StringFilter>;
  name?: InputMaybe<StringFilter>;
  nicType?: InputMaybe<StringFilter>;
  not?: InputMaybe<FabricFilter>;
  or?: InputMaybe<Array<FabricFilter>>;
  partitioned?: InputMaybe<BooleanFilter>;
  ports?: InputMaybe<FabricPortListFilter>;
  redundant?: InputMaybe<BooleanFilter>;
  usedForFibreChannel?: InputMaybe<BooleanFilter>;
};

export type FabricListFilter = {
  every?: InputMaybe<FabricFilter>;
  none?: InputMaybe<FabricFilter>;
  some?: InputMaybe<FabricFilter>;
};

export type FabricPortFilter = {
  and?: InputMaybe<Array<FabricPortFilter>>;
  fqdd?: InputMaybe<StringFilter>;
  name?: InputMaybe<StringFilter>;
  not?: InputMaybe<FabricPortFilter>;
  or?: InputMaybe<Array<FabricPortFilter>>;
  partitioned?: InputMaybe<BooleanFilter>;
  partitions?: InputMaybe<PortPartitionListFilter>;
};

export type FabricPortListFilter = {
  every?: InputMaybe<FabricPortFilter>;
  none?: InputMaybe<FabricPortFilter>;
  some?: InputMaybe<FabricPortFilter>;
};

export type FibreChannelInterfaceFilter = {
  and?: InputMaybe<Array<FibreChannelInterfaceFilter>>;
  connectedSwitch?: InputMaybe<StringFilter>;
  fqdd?: InputMaybe<StringFilter>;
  not?: InputMaybe<FibreChannelInterfaceFilter>;
  or?: InputMaybe<Array<FibreChannelInterfaceFilter>>;
  switch?: InputMaybe<DeviceFilter>;
  wwpn?: InputMaybe<StringFilter>;
};

export type FibreChannelInterfaceListFilter = {
  every?: InputMaybe<FibreChannelInterfaceFilter>;
  none?: InputMaybe<FibreChannelInterfaceFilter>;
  some?: InputMaybe<FibreChannelInterfaceFilter>;
};

export type FirmwareBundleCountField =
  | 'APPLIANCE'
  | 'BUNDLE_TYPE'
  | 'CREATED_BY'
  | 'CRITICALITY'
  | 'CUSTOM'
  | 'DESCRIPTION'
  | 'DEVICE_MODEL'
  | 'DEVICE_TYPE'
  | 'MD5'
  | 'NAME'
  | 'PATH'
  | 'REPOSITORY'
  | 'REPOSITORY_REF_ID'
  | 'UPDATED_BY'
  | 'VERSION';

export type FirmwareBundleFilter = {
  and?: InputMaybe<Array<FirmwareBundleFilter>>;
  appliance?: InputMaybe<ApplianceFilter>;
  bundleType?: InputMaybe<StringFilter>;
  components?: InputMaybe<FirmwareComponentListFilter>;
  createdAt?: InputMaybe<DateTimeFilter>;
  createdBy?: InputMaybe<StringFilter>;
  criticality?: InputMaybe<StringFilter>;
  custom?: InputMaybe<BooleanFilter>;
  description?: InputMaybe<StringFilter>;
  deviceModel?: InputMaybe<StringFilter>;
  deviceType?: InputMaybe<StringFilter>;
  md5?: InputMaybe<StringFilter>;
  name?: InputMaybe<StringFilter>;
  not?: InputMaybe<FirmwareBundleFilter>;
  or?: InputMaybe<Array<FirmwareBundleFilter>>;
  path?: InputMaybe<StringFilter>;
  refId?: InputMaybe<StringFilter>;
  releasedAt?: InputMaybe<DateTimeFilter>;
  repository?: InputMaybe<FirmwareRepositoryFilter>;
  repositoryRefId?: InputMaybe<StringFilter>;
  updatedAt?: InputMaybe<DateTimeFilter>;
  updatedBy?: InputMaybe<StringFilter>;
  version?: InputMaybe<StringFilter>;
};

export type FirmwareBundleListFilter = {
  every?: InputMaybe<FirmwareBundleFilter>;
  none?: InputMaybe<FirmwareBundleFilter>;
  some?: InputMaybe<FirmwareBundleFilter>;
};

export type FirmwareBundleOrder = {
  direction?: InputMaybe<OrderDirection>;
  field: FirmwareBundleOrderField;
  natural?: InputMaybe<Scalars['Boolean']['input']>;
};

export type FirmwareBundleOrderField =
  | 'APPLIANCE'
  | 'BUNDLE_TYPE'
  | 'CREATED_AT'
  | 'CREATED_BY'
  | 'CRITICALITY'
  | 'CUSTOM'
  | 'DESCRIPTION'
  | 'DEVICE_MODEL'
  | 'DEVICE_TYPE'
  | 'MD5'
  | 'NAME'
  | 'PATH'
  | 'REF_ID'
  | 'RELEASED_AT'
  | 'REPOSITORY_REF_ID'
  | 'UPDATED_AT'
  | 'UPDATED_BY'
  | 'VERSION';

export type FirmwareComponentCountField =
  | 'APPLIANCE'
  | 'CATEGORY'
  | 'COMPONENT_ID'
  | 'COMPONENT_TYPE'
  | 'CREATED_BY'
  | 'DELL_VERSION'
  | 'MD5'
  | 'NAME'
  | 'OPERATING_SYSTEM'
  | 'PACKAGE_ID'
  | 'PATH'
  | 'PCI_DEVICE_ID'
  | 'PCI_SUB_DEVICE_ID'
  | 'PCI_SUB_VENDOR_ID'
  | 'PCI_VENDOR_ID'
  | 'REPOSITORY_NAME'
  | 'UPDATED_BY'
  | 'VENDOR_VERSION';

export type FirmwareComponentFilter = {
  and?: InputMaybe<Array<FirmwareComponentFilter>>;
  appliance?: InputMaybe<ApplianceFilter>;
  bundles?: InputMaybe<FirmwareBundleListFilter>;
  category?: InputMaybe<StringFilter>;
  componentId?: InputMaybe<StringFilter>;
  componentType?: InputMaybe<StringFilter>;
  createdAt?: InputMaybe<DateTimeFilter>;
  createdBy?: InputMaybe<StringFilter>;
  dellVersion?: InputMaybe<StringFilter>;
  md5?: InputMaybe<StringFilter>;
  name?: InputMaybe<StringFilter>;
  not?: InputMaybe<FirmwareComponentFilter>;
  operatingSystem?: InputMaybe<StringFilter>;
  or?: InputMaybe<Array<FirmwareComponentFilter>>;
  packageId?: InputMaybe<StringFilter>;
  path?: InputMaybe<StringFilter>;
  pciDeviceId?: InputMaybe<StringFilter>;
  pciSubDeviceId?: InputMaybe<StringFilter>;
  pciSubVendorId?: InputMaybe<StringFilter>;
  pciVendorId?: InputMaybe<StringFilter>;
  refId?: InputMaybe<StringFilter>;
  repositories?: InputMaybe<FirmwareRepositoryListFilter>;
  repositoryName?: InputMaybe<StringFilter>;
  systemIds?: InputMaybe<StringListFilter>;
  updatedAt?: InputMaybe<DateTimeFilter>;
  updatedBy?: InputMaybe<StringFilter>;
  vendorVersion?: InputMaybe<StringFilter>;
};

export type FirmwareComponentListFilter = {
  every?: InputMaybe<FirmwareComponentFilter>;
  none?: InputMaybe<FirmwareComponentFilter>;
  some?: InputMaybe<FirmwareComponentFilter>;
};

export type FirmwareComponentOrder = {
  direction?: InputMaybe<OrderDirection>;
  field: FirmwareComponentOrderField;
  natural?: InputMaybe<Scalars['Boolean']['input']>;
};

export type FirmwareComponentOrderField =
  | 'APPLIANCE'
  | 'CATEGORY'
  | 'COMPONENT_ID'
  | 'COMPONENT_TYPE'
  | 'CREATED_AT'
  | 'CREATED_BY'
  | 'DELL_VERSION'
  | 'MD5'
  | 'NAME'
  | 'OPERATING_SYSTEM'
  | 'PACKAGE_ID'
  | 'PATH'
  | 'PCI_DEVICE_ID'
  | 'PCI_SUB_DEVICE_ID'
  | 'PCI_SUB_VENDOR_ID'
  | 'PCI_VENDOR_ID'
  | 'REF_ID'
  | 'REPOSITORY_NAME'
  | 'UPDATED_AT'
  | 'UPDATED_BY'
  | 'VENDOR_VERSION';

export type FirmwareRepositoryCountField =
  | 'APPLIANCE'
  | 'BUNDLE_COUNT'
  | 'COMPONENT_COUNT'
  | 'CREATED_BY'
  | 'CUSTOM'
  | 'CUSTOM_BUNDLE_COUNT'
  | 'DEFAULT'
  | 'DISK_LOCATION'
  | 'DOWNLOAD_PROGRESS'
  | 'DOWNLOAD_STATUS'
  | 'EMBEDDED'
  | 'EXTRACT_PROGRESS'
  | 'FILE_NAME'
  | 'JOB_ID'
  | 'MD5'
  | 'MINIMAL'
  | 'NAME'
  | 'NEEDS_ATTENTION'
  | 'RAW_DOWNLOAD_STATUS'
  | 'RAW_STATE'
  | 'SIGNATURE'
  | 'SIZE_GB'
  | 'SOURCE_LOCATION'
  | 'SOURCE_TYPE'
  | 'STATE'
  | 'UPDATED_BY'
  | 'USERNAME';

export type FirmwareRepositoryFilter = {
  and?: InputMaybe<Array<FirmwareRepositoryFilter>>;
  appliance?: InputMaybe<ApplianceFilter>;
  bundleCount?: InputMaybe<IntFilter>;
  bundles?: InputMaybe<FirmwareBundleListFilter>;
  componentCount?: InputMaybe<IntFilter>;
  components?: InputMaybe<FirmwareComponentListFilter>;
  createdAt?: InputMaybe<DateTimeFilter>;
  createdBy?: InputMaybe<StringFilter>;
  custom?: InputMaybe<BooleanFilter>;
  customBundleCount?: InputMaybe<IntFilter>;
  default?: InputMaybe<BooleanFilter>;
  deployments?: InputMaybe<DeploymentListFilter>;
  diskLocation?: InputMaybe<StringFilter>;
  downloadProgress?: InputMaybe<IntFilter>;
  downloadStatus?: InputMaybe<RepositoryStateFilter>;
  embedded?: InputMaybe<BooleanFilter>;
  extractProgress?: InputMaybe<IntFilter>;
  fileName?: InputMaybe<StringFilter>;
  jobId?: InputMaybe<StringFilter>;
  md5?: InputMaybe<StringFilter>;
  minimal?: InputMaybe<BooleanFilter>;
  name?: InputMaybe<StringFilter>;
  needsAttention?: InputMaybe<BooleanFilter>;
  not?: InputMaybe<FirmwareRepositoryFilter>;
  or?: InputMaybe<Array<FirmwareRepositoryFilter>>;
  rawDownloadStatus?: InputMaybe<StringFilter>;
  rawState?: InputMaybe<StringFilter>;
  refId?: InputMaybe<StringFilter>;
  signature?: InputMaybe<StringFilter>;
  sizeGb?: InputMaybe<FloatFilter>;
  sourceLocation?: InputMaybe<StringFilter>;
  sourceType?: InputMaybe<StringFilter>;
  state?: InputMaybe<RepositoryStateFilter>;
  templates?: InputMaybe<TemplateListFilter>;
  updatedAt?: InputMaybe<DateTimeFilter>;
  updatedBy?: InputMaybe<StringFilter>;
  username?: InputMaybe<StringFilter>;
};

export type FirmwareRepositoryListFilter = {
  every?: InputMaybe<FirmwareRepositoryFilter>;
  none?: InputMaybe<FirmwareRepositoryFilter>;
  some?: InputMaybe<FirmwareRepositoryFilter>;
};

export type FirmwareRepositoryOrder = {
  direction?: InputMaybe<OrderDirection>;
  field: FirmwareRepositoryOrderField;
  natural?: InputMaybe<Scalars['Boolean']['input']>;
};

export type FirmwareRepositoryOrderField =
  | 'APPLIANCE'
  | 'BUNDLE_COUNT'
  | 'COMPONENT_COUNT'
  | 'CREATED_AT'
  | 'CREATED_BY'
  | 'CUSTOM'
  | 'CUSTOM_BUNDLE_COUNT'
  | 'DEFAULT'
  | 'DISK_LOCATION'
  | 'DOWNLOAD_PROGRESS'
  | 'DOWNLOAD_STATUS'
  | 'EMBEDDED'
  | 'EXTRACT_PROGRESS'
  | 'FILE_NAME'
  | 'JOB_ID'
  | 'MD5'
  | 'MINIMAL'
  | 'NAME'
  | 'NEEDS_ATTENTION'
  | 'RAW_DOWNLOAD_STATUS'
  | 'RAW_STATE'
  | 'REF_ID'
  | 'SIGNATURE'
  | 'SIZE_GB'
  | 'SOURCE_LOCATION'
  | 'SOURCE_TYPE'
  | 'STATE'
  | 'UPDATED_AT'
  | 'UPDATED_BY'
  | 'USERNAME';

export type FloatFilter = {
  eq?: InputMaybe<Scalars['Float']['input']>;
  gt?: InputMaybe<Scalars['Float']['input']>;
  gte?: InputMaybe<Scalars['Float']['input']>;
  in?: InputMaybe<Array<Scalars['Float']['input']>>;
  isNull?: InputMaybe<Scalars['Boolean']['input']>;
  lt?: InputMaybe<Scalars['Float']['input']>;
  lte?: InputMaybe<Scalars['Float']['input']>;
};

export type FormFactor =
  | 'BLADE'
  | 'OTHER'
  | 'RACK'
  | 'SLED';

export type FormFactorFilter = {
  eq?: InputMaybe<FormFactor>;
  in?: InputMaybe<Array<FormFactor>>;
  isNull?: InputMaybe<Scalars['Boolean']['input']>;
};

export type Health =
  | 'GREEN'
  | 'NA'
  | 'OTHER'
  | 'RED'
  | 'SERVICE_MODE'
  | 'UNKNOWN'
  | 'YELLOW';

export type HealthFilter = {
  eq?: InputMaybe<Health>;
  in?: InputMaybe<Array<Health>>;
  isNull?: InputMaybe<Scalars['Boolean']['input']>;
};

export type IntFilter = {
  eq?: InputMaybe<Scalars['Int']['input']>;
  gt?: InputMaybe<Scalars['Int']['input']>;
  gte?: InputMaybe<Scalars['Int']['input']>;
  in?: InputMaybe<Array<Scalars['Int']['input']>>;
  isNull?: InputMaybe<Scalars['Boolean']['input']>;
  lt?: InputMaybe<Scalars['Int']['input']>;
  lte?: InputMaybe<Scalars['Int']['input']>;
};

export type IoModuleFilter = {
  and?: InputMaybe<Array<IoModuleFilter>>;
  device?: InputMaybe<DeviceFilter>;
  health?: InputMaybe<HealthFilter>;
  ipAddress?: InputMaybe<StringFilter>;
  ipAddressStatic?: InputMaybe<BooleanFilter>;
  location?: InputMaybe<StringFilter>;
  model?: InputMaybe<StringFilter>;
  moduleId?: InputMaybe<StringFilter>;
  not?: InputMaybe<IoModuleFilter>;
  or?: InputMaybe<Array<IoModuleFilter>>;
  rawHealth?: InputMaybe<StringFilter>;
  serviceTag?: InputMaybe<StringFilter>;
  slot?: InputMaybe<IntFilter>;
  supported?: InputMaybe<BooleanFilter>;
};

export type IoModuleListFilter = {
  every?: InputMaybe<IoModuleFilter>;
  none?: InputMaybe<IoModuleFilter>;
  some?: InputMaybe<IoModuleFilter>;
};

export type IpRangeFilter = {
  and?: InputMaybe<Array<IpRangeFilter>>;
  endIp?: InputMaybe<StringFilter>;
  not?: InputMaybe<IpRangeFilter>;
  or?: InputMaybe<Array<IpRangeFilter>>;
  rangeId?: InputMaybe<StringFilter>;
  size?: InputMaybe<FloatFilter>;
  startIp?: InputMaybe<StringFilter>;
};

export type IpRangeInput = {
  endIp: Scalars['String']['input'];
  startIp: Scalars['String']['input'];
};

export type IpRangeListFilter = {
  every?: InputMaybe<IpRangeFilter>;
  none?: InputMaybe<IpRangeFilter>;
  some?: InputMaybe<IpRangeFilter>;
};

export type JobStatus =
  | 'ABNORMAL_TERMINATION'
  | 'CANCELLED'
  | 'FAILED'
  | 'IN_PROGRESS'
  | 'OTHER'
  | 'STARTING'
  | 'SUCCESSFUL'
  | 'UNKNOWN';

export type LoginInput = {
  domain?: InputMaybe<Scalars['String']['input']>;
  password: Scalars['String']['input'];
  username: Scalars['String']['input'];
};

export type ManageDeviceInput = {
  id: Scalars['ID']['input'];
};

export type MemoryModuleFilter = {
  and?: InputMaybe<Array<MemoryModuleFilter>>;
  bank?: InputMaybe<StringFilter>;
  currentSpeedMhz?: InputMaybe<IntFilter>;
  fqdd?: InputMaybe<StringFilter>;
  instanceId?: InputMaybe<StringFilter>;
  inventoriedAt?: InputMaybe<DateTimeFilter>;
  manufacturedAt?: InputMaybe<DateTimeFilter>;
  manufacturer?: InputMaybe<StringFilter>;
  memoryType?: InputMaybe<StringFilter>;
  model?: InputMaybe<StringFilter>;
  not?: InputMaybe<MemoryModuleFilter>;
  or?: InputMaybe<Array<MemoryModuleFilter>>;
  partNumber?: InputMaybe<StringFilter>;
  rank?: InputMaybe<StringFilter>;
  serialNumber?: InputMaybe<StringFilter>;
  sizeMb?: InputMaybe<IntFilter>;
  speedMhz?: InputMaybe<IntFilter>;
  status?: InputMaybe<StringFilter>;
  updatedAt?: InputMaybe<DateTimeFilter>;
};

export type MemoryModuleListFilter = {
  every?: InputMaybe<MemoryModuleFilter>;
  none?: InputMaybe<MemoryModuleFilter>;
  some?: InputMaybe<MemoryModuleFilter>;
};

export type MigrateServerInput = {
  componentId: Scalars['String']['input'];
  id: Scalars['ID']['input'];
};

export type NetworkAddressFilter = {
  and?: InputMaybe<Array<NetworkAddressFilter>>;
  component?: InputMaybe<ComponentFilter>;
  componentId?: InputMaybe<StringFilter>;
  deployment?: InputMaybe<DeploymentFilter>;
  device?: InputMaybe<DeviceFilter>;
  deviceRefId?: InputMaybe<StringFilter>;
  ipAddress?: InputMaybe<StringFilter>;
  network?: InputMaybe<NetworkFilter>;
  networkRefId?: InputMaybe<StringFilter>;
  not?: InputMaybe<NetworkAddressFilter>;
  or?: InputMaybe<Array<NetworkAddressFilter>>;
};

export type NetworkAddressListFilter = {
  every?: InputMaybe<NetworkAddressFilter>;
  none?: InputMaybe<NetworkAddressFilter>;
  some?: InputMaybe<NetworkAddressFilter>;
};

export type NetworkAssignmentFilter = {
  and?: InputMaybe<Array<NetworkAssignmentFilter>>;
  description?: InputMaybe<StringFilter>;
  destinationIpAddress?: InputMaybe<StringFilter>;
  dnsSuffix?: InputMaybe<StringFilter>;
  gateway?: InputMaybe<StringFilter>;
  ipAddress?: InputMaybe<StringFilter>;
  name?: InputMaybe<StringFilter>;
  network?: InputMaybe<NetworkFilter>;
  networkRefId?: InputMaybe<StringFilter>;
  not?: InputMaybe<NetworkAssignmentFilter>;
  or?: InputMaybe<Array<NetworkAssignmentFilter>>;
  primaryDns?: InputMaybe<StringFilter>;
  ranges?: InputMaybe<IpRangeListFilter>;
  rawType?: InputMaybe<StringFilter>;
  secondaryDns?: InputMaybe<StringFilter>;
  static?: InputMaybe<BooleanFilter>;
  subnetMask?: InputMaybe<StringFilter>;
  type?: InputMaybe<NetworkTypeFilter>;
  vlanId?: InputMaybe<IntFilter>;
};

export type NetworkAssignmentListFilter = {
  every?: InputMaybe<NetworkAssignmentFilter>;
  none?: InputMaybe<NetworkAssignmentFilter>;
  some?: InputMaybe<NetworkAssignmentFilter>;
};

export type NetworkConfigurationFilter = {
  and?: InputMaybe<Array<NetworkConfigurationFilter>>;
  fabrics?: InputMaybe<FabricListFilter>;
  interfaces?: InputMaybe<FabricListFilter>;
  not?: InputMaybe<NetworkConfigurationFilter>;
  or?: InputMaybe<Array<NetworkConfigurationFilter>>;
  serverType?: InputMaybe<StringFilter>;
};

export type NetworkCountField =
  | 'APPLIANCE'
  | 'CREATED_BY'
  | 'DESCRIPTION'
  | 'DESTINATION_IP_ADDRESS'
  | 'DNS_SUFFIX'
  | 'GATEWAY'
  | 'NAME'
  | 'PRIMARY_DNS'
  | 'RANGE_SIZE'
  | 'RAW_TYPE'
  | 'SECONDARY_DNS'
  | 'STATIC'
  | 'SUBNET_MASK'
  | 'TYPE'
  | 'UPDATED_BY'
  | 'VLAN_ID';

export type NetworkFilter = {
  addresses?: InputMaybe<NetworkAddressListFilter>;
  and?: InputMaybe<Array<NetworkFilter>>;
  appliance?: InputMaybe<ApplianceFilter>;
  createdAt?: InputMaybe<DateTimeFilter>;
  createdBy?: InputMaybe<StringFilter>;
  deployments?: InputMaybe<DeploymentListFilter>;
  description?: InputMaybe<StringFilter>;
  destinationIpAddress?: InputMaybe<StringFilter>;
  dnsSuffix?: InputMaybe<StringFilter>;
  gateway?: InputMaybe<StringFilter>;
  name?: InputMaybe<StringFilter>;
  not?: InputMaybe<NetworkFilter>;
  or?: InputMaybe<Array<NetworkFilter>>;
  primaryDns?: InputMaybe<StringFilter>;
  rangeSize?: InputMaybe<FloatFilter>;
  ranges?: InputMaybe<IpRangeListFilter>;
  rawType?: InputMaybe<StringFilter>;
  refId?: InputMaybe<StringFilter>;
  secondaryDns?: InputMaybe<StringFilter>;
  static?: InputMaybe<BooleanFilter>;
  subnetMask?: InputMaybe<StringFilter>;
  templates?: InputMaybe<TemplateListFilter>;
  type?: InputMaybe<NetworkTypeFilter>;
  updatedAt?: InputMaybe<DateTimeFilter>;
  updatedBy?: InputMaybe<StringFilter>;
  vlanId?: InputMaybe<IntFilter>;
};

export type NetworkListFilter = {
  every?: InputMaybe<NetworkFilter>;
  none?: InputMaybe<NetworkFilter>;
  some?: InputMaybe<NetworkFilter>;
};

export type NetworkOrder = {
  direction?: InputMaybe<OrderDirection>;
  field: NetworkOrderField;
  natural?: InputMaybe<Scalars['Boolean']['input']>;
};

export type NetworkOrderField =
  | 'APPLIANCE'
  | 'CREATED_AT'
  | 'CREATED_BY'
  | 'DESCRIPTION'
  | 'DESTINATION_IP_ADDRESS'
  | 'DNS_SUFFIX'
  | 'GATEWAY'
  | 'NAME'
  | 'PRIMARY_DNS'
  | 'RANGE_SIZE'
  | 'RAW_TYPE'
  | 'REF_ID'
  | 'SECONDARY_DNS'
  | 'STATIC'
  | 'SUBNET_MASK'
  | 'TYPE'
  | 'UPDATED_AT'
  | 'UPDATED_BY'
  | 'VLAN_ID';

export type NetworkType =
  | 'FILESHARE'
  | 'FIP_SNOOPING'
  | 'HARDWARE_MANAGEMENT'
  | 'HYPERVISOR_CLUSTER_PRIVATE'
  | 'HYPERVISOR_MANAGEMENT'
  | 'HYPERVISOR_MIGRATION'
  | 'NAS_FILE_DATA'
  | 'NAS_FILE_MANAGEMENT'
  | 'OOB_OR_INFRASTRUCTURE_MANAGEMENT'
  | 'OTHER'
  | 'PRIVATE_LAN'
  | 'PUBLIC_LAN'
  | 'PXE'
  | 'SCALEIO_DATA'
  | 'SCALEIO_DATA_REPLICATION'
  | 'SCALEIO_DATA_SDC'
  | 'SCALEIO_DATA_SDS'
  | 'SCALEIO_MANAGEMENT'
  | 'STORAGE_FCOE_SAN'
  | 'STORAGE_ISCSI_SAN'
  | 'VSAN';

export type NetworkTypeFilter = {
  eq?: InputMaybe<NetworkType>;
  in?: InputMaybe<Array<NetworkType>>;
  isNull?: InputMaybe<Scalars['Boolean']['input']>;
};

export type NewComponentInput = {
  definitionId?: InputMaybe<Scalars['String']['input']>;
  name: Scalars['String']['input'];
  resources: Array<NewResourceInput>;
  type: ComponentType;
};

export type NewDeviceInput = {
  credentialId?: InputMaybe<Scalars['ID']['input']>;
  deviceType: Scalars['String']['input'];
  ipAddress: Scalars['String']['input'];
  manufacturer?: InputMaybe<Scalars['String']['input']>;
  model?: InputMaybe<Scalars['String']['input']>;
  name?: InputMaybe<Scalars['String']['input']>;
  refId?: InputMaybe<Scalars['String']['input']>;
  serviceTag: Scalars['String']['input'];
};

export type NewParameterInput = {
  help?: InputMaybe<Scalars['String']['input']>;
  hidden?: InputMaybe<Scalars['Boolean']['input']>;
  maxLength?: InputMaybe<Scalars['Int']['input']>;
  name?: InputMaybe<Scalars['String']['input']>;
  parameterId: Scalars['String']['input'];
  required?: InputMaybe<Scalars['Boolean']['input']>;
  requiredAtDeployment?: InputMaybe<Scalars['Boolean']['input']>;
  type: ParameterType;
  value?: InputMaybe<Scalars['String']['input']>;
};

export type NewResourceInput = {
  name?: InputMaybe<Scalars['String']['input']>;
  parameters: Array<NewParameterInput>;
  resourceId: Scalars['String']['input'];
};

export type NicFilter = {
  and?: InputMaybe<Array<NicFilter>>;
  fqdd?: InputMaybe<StringFilter>;
  identities?: InputMaybe<NicIdentityListFilter>;
  maxBandwidth?: InputMaybe<FloatFilter>;
  networkMode?: InputMaybe<StringFilter>;
  not?: InputMaybe<NicFilter>;
  or?: InputMaybe<Array<NicFilter>>;
  portId?: InputMaybe<StringFilter>;
  present?: InputMaybe<BooleanFilter>;
  productId?: InputMaybe<StringFilter>;
  productName?: InputMaybe<StringFilter>;
  relativeBandwidthWeight?: InputMaybe<IntFilter>;
  vendorId?: InputMaybe<StringFilter>;
  vendorName?: InputMaybe<StringFilter>;
};

export type NicIdentityFilter = {
  and?: InputMaybe<Array<NicIdentityFilter>>;
  current?: InputMaybe<StringFilter>;
  not?: InputMaybe<NicIdentityFilter>;
  or?: InputMaybe<Array<NicIdentityFilter>>;
  permanent?: InputMaybe<StringFilter>;
  present?: InputMaybe<BooleanFilter>;
  type?: InputMaybe<StringFilter>;
};

export type NicIdentityListFilter = {
  every?: InputMaybe<NicIdentityFilter>;
  none?: InputMaybe<NicIdentityFilter>;
  some?: InputMaybe<NicIdentityFilter>;
};

export type NicListFilter = {
  every?: InputMaybe<NicFilter>;
  none?: InputMaybe<NicFilter>;
  some?: InputMaybe<NicFilter>;
};

export type OrderDirection =
  | 'ASC'
  | 'DESC';

export type OsRepositoryCountField =
  | 'APPLIANCE'
  | 'CREATED_BY'
  | 'IMAGE_TYPE'
  | 'IN_USE'
  | 'NAME'
  | 'RAW_STATE'
  | 'RAZOR_NAME'
  | 'REPOSITORY_TYPE'
  | 'SOURCE_PATH'
  | 'STATE'
  | 'USERNAME';

export type OsRepositoryFilter = {
  and?: InputMaybe<Array<OsRepositoryFilter>>;
  appliance?: InputMaybe<ApplianceFilter>;
  createdAt?: InputMaybe<DateTimeFilter>;
  createdBy?: InputMaybe<StringFilter>;
  imageType?: InputMaybe<StringFilter>;
  inUse?: InputMaybe<BooleanFilter>;
  name?: InputMaybe<StringFilter>;
  not?: InputMaybe<OsRepositoryFilter>;
  or?: InputMaybe<Array<OsRepositoryFilter>>;
  rawState?: InputMaybe<StringFilter>;
  razorName?: InputMaybe<StringFilter>;
  refId?: InputMaybe<StringFilter>;
  repositoryType?: InputMaybe<StringFilter>;
  sourcePath?: InputMaybe<StringFilter>;
  state?: InputMaybe<RepositoryStateFilter>;
  username?: InputMaybe<StringFilter>;
};

export type OsRepositoryOrder = {
  direction?: InputMaybe<OrderDirection>;
  field: OsRepositoryOrderField;
  natural?: InputMaybe<Scalars['Boolean']['input']>;
};

export type OsRepositoryOrderField =
  | 'APPLIANCE'
  | 'CREATED_AT'
  | 'CREATED_BY'
  | 'IMAGE_TYPE'
  | 'IN_USE'
  | 'NAME'
  | 'RAW_STATE'
  | 'RAZOR_NAME'
  | 'REF_ID'
  | 'REPOSITORY_TYPE'
  | 'SOURCE_PATH'
  | 'STATE'
  | 'USERNAME';

export type ParameterFilter = {
  and?: InputMaybe<Array<ParameterFilter>>;
  dependencies?: InputMaybe<DependencyListFilter>;
  generated?: InputMaybe<BooleanFilter>;
  group?: InputMaybe<StringFilter>;
  hasValue?: InputMaybe<BooleanFilter>;
  help?: InputMaybe<StringFilter>;
  hidden?: InputMaybe<BooleanFilter>;
  max?: InputMaybe<FloatFilter>;
  maxLength?: InputMaybe<IntFilter>;
  min?: InputMaybe<FloatFilter>;
  name?: InputMaybe<StringFilter>;
  networkAssignments?: InputMaybe<NetworkAssignmentListFilter>;
  networkConfiguration?: InputMaybe<NetworkConfigurationFilter>;
  not?: InputMaybe<ParameterFilter>;
  options?: InputMaybe<ParameterOptionListFilter>;
  or?: InputMaybe<Array<ParameterFilter>>;
  parameterId?: InputMaybe<StringFilter>;
  raidConfiguration?: InputMaybe<RaidConfigurationFilter>;
  rawType?: InputMaybe<StringFilter>;
  readOnly?: InputMaybe<BooleanFilter>;
  required?: InputMaybe<BooleanFilter>;
  requiredAtDeployment?: InputMaybe<BooleanFilter>;
  step?: InputMaybe<FloatFilter>;
  type?: InputMaybe<ParameterTypeFilter>;
  value?: InputMaybe<StringFilter>;
};

export type ParameterInput = {
  componentId: Scalars['String']['input'];
  parameterId: Scalars['String']['input'];
  resourceId: Scalars['String']['input'];
  value: Scalars['String']['input'];
};

export type ParameterListFilter = {
  every?: InputMaybe<ParameterFilter>;
  none?: InputMaybe<ParameterFilter>;
  some?: InputMaybe<ParameterFilter>;
};

export type ParameterOptionFilter = {
  and?: InputMaybe<Array<ParameterOptionFilter>>;
  dependencies?: InputMaybe<DependencyListFilter>;
  name?: InputMaybe<StringFilter>;
  not?: InputMaybe<ParameterOptionFilter>;
  or?: InputMaybe<Array<ParameterOptionFilter>>;
  value?: InputMaybe<StringFilter>;
};

export type ParameterOptionListFilter = {
  every?: InputMaybe<ParameterOptionFilter>;
  none?: InputMaybe<ParameterOptionFilter>;
  some?: InputMaybe<ParameterOptionFilter>;
};

export type ParameterType =
  | 'BIOSCONFIGURATION'
  | 'BOOLEAN'
  | 'CREDENTIAL'
  | 'ENUMERATED'
  | 'INTEGER'
  | 'LICENSEFILE'
  | 'LIST'
  | 'NETWORKCONFIGURATION'
  | 'NODESELECTION'
  | 'OSCREDENTIAL'
  | 'OTHER'
  | 'PASSWORD'
  | 'PROTECTIONDOMAINSETTINGS'
  | 'RADIO'
  | 'RAIDCONFIGURATION'
  | 'SCALEIOCREDENTIAL'
  | 'SOFTWARENETWORKCONFIGURATION'
  | 'STATICTEXT'
  | 'STORAGEPOOLDISKSCONFIGURATION'
  | 'STRING'
  | 'TEXT';

export type ParameterTypeFilter = {
  eq?: InputMaybe<ParameterType>;
  in?: InputMaybe<Array<ParameterType>>;
  isNull?: InputMaybe<Scalars['Boolean']['input']>;
};

export type PortConnectionFilter = {
  and?: InputMaybe<Array<PortConnectionFilter>>;
  localDevice?: InputMaybe<StringFilter>;
  localDeviceType?: InputMaybe<StringFilter>;
  localPorts?: InputMaybe<StringListFilter>;
  not?: InputMaybe<PortConnectionFilter>;
  or?: InputMaybe<Array<PortConnectionFilter>>;
  remoteDevice?: InputMaybe<StringFilter>;
  remoteDeviceType?: InputMaybe<StringFilter>;
  remotePorts?: InputMaybe<StringListFilter>;
  switch?: InputMaybe<DeviceFilter>;
};

export type PortConnectionListFilter = {
  every?: InputMaybe<PortConnectionFilter>;
  none?: InputMaybe<PortConnectionFilter>;
  some?: InputMaybe<PortConnectionFilter>;
};

export type PortPartitionFilter = {
  and?: InputMaybe<Array<PortPartitionFilter>>;
  fqdd?: InputMaybe<StringFilter>;
  iscsiIqn?: InputMaybe<StringFilter>;
  iscsiMacAddress?: InputMaybe<StringFilter>;
  lanMacAddress?: InputMaybe<StringFilter>;
  macAddress?: InputMaybe<StringFilter>;
  maxBandwidthPercent?: InputMaybe<IntFilter>;
  minBandwidthPercent?: InputMaybe<IntFilter>;
  name?: InputMaybe<StringFilter>;
  networkAssignments?: InputMaybe<NetworkAssignmentListFilter>;
  networkRefIds?: InputMaybe<StringListFilter>;
  not?: InputMaybe<PortPartitionFilter>;
  or?: InputMaybe<Array<PortPartitionFilter>>;
  wwnn?: InputMaybe<StringFilter>;
  wwpn?: InputMaybe<StringFilter>;
};

export type PortPartitionListFilter = {
  every?: InputMaybe<PortPartitionFilter>;
  none?: InputMaybe<PortPartitionFilter>;
  some?: InputMaybe<PortPartitionFilter>;
};

export type PowerState =
  | 'OFF'
  | 'ON'
  | 'OTHER';

export type PowerStateFilter = {
  eq?: InputMaybe<PowerState>;
  in?: InputMaybe<Array<PowerState>>;
  isNull?: InputMaybe<Scalars['Boolean']['input']>;
};

export type ProcessorFilter = {
  and?: InputMaybe<Array<ProcessorFilter>>;
  cores?: InputMaybe<IntFilter>;
  currentClockSpeedMhz?: InputMaybe<IntFilter>;
  enabledCores?: InputMaybe<IntFilter>;
  fqdd?: InputMaybe<StringFilter>;
  manufacturer?: InputMaybe<StringFilter>;
  maxClockSpeedMhz?: InputMaybe<IntFilter>;
  model?: InputMaybe<StringFilter>;
  not?: InputMaybe<ProcessorFilter>;
  or?: InputMaybe<Array<ProcessorFilter>>;
  present?: InputMaybe<BooleanFilter>;
};

export type ProcessorListFilter = {
  every?: InputMaybe<ProcessorFilter>;
  none?: InputMaybe<ProcessorFilter>;
  some?: InputMaybe<ProcessorFilter>;
};

export type Product =
  | 'ASM'
  | 'POWERFLEX_MANAGER'
  | 'UNKNOWN';

export type PropertyFilter = {
  and?: InputMaybe<Array<PropertyFilter>>;
  name?: InputMaybe<StringFilter>;
  not?: InputMaybe<PropertyFilter>;
  or?: InputMaybe<Array<PropertyFilter>>;
  value?: InputMaybe<StringFilter>;
};

export type PropertyListFilter = {
  every?: InputMaybe<PropertyFilter>;
  none?: InputMaybe<PropertyFilter>;
  some?: InputMaybe<PropertyFilter>;
};

export type PublishTemplateInput = {
  id: Scalars['ID']['input'];
  ifUpdatedAt?: InputMaybe<Scalars['DateTime']['input']>;
};

export type RaidConfigurationFilter = {
  and?: InputMaybe<Array<RaidConfigurationFilter>>;
  externalHddHotSpares?: InputMaybe<StringListFilter>;
  externalSsdHotSpares?: InputMaybe<StringListFilter>;
  externalVolumes?: InputMaybe<RaidVolumeListFilter>;
  hddHotSpares?: InputMaybe<StringListFilter>;
  not?: InputMaybe<RaidConfigurationFilter>;
  or?: InputMaybe<Array<RaidConfigurationFilter>>;
  ssdHotSpares?: InputMaybe<StringListFilter>;
  volumes?: InputMaybe<RaidVolumeListFilter>;
};

export type RaidVolumeFilter = {
  and?: InputMaybe<Array<RaidVolumeFilter>>;
  controller?: InputMaybe<StringFilter>;
  diskCount?: InputMaybe<IntFilter>;
  diskCountComparator?: InputMaybe<StringFilter>;
  diskType?: InputMaybe<StringFilter>;
  disks?: InputMaybe<StringListFilter>;
  mediaType?: InputMaybe<StringFilter>;
  not?: InputMaybe<RaidVolumeFilter>;
  or?: InputMaybe<Array<RaidVolumeFilter>>;
  raidLevel?: InputMaybe<StringFilter>;
};

export type RaidVolumeListFilter = {
  every?: InputMaybe<RaidVolumeFilter>;
  none?: InputMaybe<RaidVolumeFilter>;
  some?: InputMaybe<RaidVolumeFilter>;
};

export type RecordedWriteFilter = {
  and?: InputMaybe<Array<RecordedWriteFilter>>;
  caller?: InputMaybe<StringFilter>;
  not?: InputMaybe<RecordedWriteFilter>;
  operation?: InputMaybe<StringFilter>;
  or?: InputMaybe<Array<RecordedWriteFilter>>;
  requestId?: InputMaybe<StringFilter>;
};

export type RefreshTemplateComponentsInput = {
  id: Scalars['ID']['input'];
  ifUpdatedAt?: InputMaybe<Scalars['DateTime']['input']>;
};

export type RelatedComponentFilter = {
  and?: InputMaybe<Array<RelatedComponentFilter>>;
  componentId?: InputMaybe<StringFilter>;
  name?: InputMaybe<StringFilter>;
  not?: InputMaybe<RelatedComponentFilter>;
  or?: InputMaybe<Array<RelatedComponentFilter>>;
};

export type RelatedComponentListFilter = {
  every?: InputMaybe<RelatedComponentFilter>;
  none?: InputMaybe<RelatedComponentFilter>;
  some?: InputMaybe<RelatedComponentFilter>;
};

export type ReleaseIpAddressesInput = {
  usageId: Scalars['String']['input'];
};

export type RemoveDeviceInput = {
  id: Scalars['ID']['input'];
};

export type RemoveFromChassisInput = {
  serviceTag: Scalars['String']['input'];
  type: Scalars['String']['input'];
};

export type RepositoryState =
  | 'AVAILABLE'
  | 'COPYING'
  | 'ERROR'
  | 'NEEDS_APPROVAL'
  | 'OTHER'
  | 'PENDING';

export type RepositoryStateFilter = {
  eq?: InputMaybe<RepositoryState>;
  in?: InputMaybe<Array<RepositoryState>>;
  isNull?: InputMaybe<Scalars['Boolean']['input']>;
};

export type ReserveIpAddressesInput = {
  count: Scalars['Int']['input'];
  networkId: Scalars['ID']['input'];
  usageId: Scalars['String']['input'];
};

export type ResourceFilter = {
  and?: InputMaybe<Array<ResourceFilter>>;
  name?: InputMaybe<StringFilter>;
  not?: InputMaybe<ResourceFilter>;
  or?: InputMaybe<Array<ResourceFilter>>;
  parameters?: InputMaybe<ParameterListFilter>;
  resourceId?: InputMaybe<StringFilter>;
};

export type ResourceListFilter = {
  every?: InputMaybe<ResourceFilter>;
  none?: InputMaybe<ResourceFilter>;
  some?: InputMaybe<ResourceFilter>;
};

export type RetryDeploymentInput = {
  id: Scalars['ID']['input'];
  ifUpdatedAt?: InputMaybe<Scalars['DateTime']['input']>;
};

export type RunDeviceInventoryInput = {
  id: Scalars['ID']['input'];
};

export type SensorLogEntryFilter = {
  and?: InputMaybe<Array<SensorLogEntryFilter>>;
  loggedAt?: InputMaybe<DateTimeFilter>;
  message?: InputMaybe<StringFilter>;
  not?: InputMaybe<SensorLogEntryFilter>;
  or?: InputMaybe<Array<SensorLogEntryFilter>>;
  severity?: InputMaybe<StringFilter>;
};

export type SensorLogEntryListFilter = {
  every?: InputMaybe<SensorLogEntryFilter>;
  none?: InputMaybe<SensorLogEntryFilter>;
  some?: InputMaybe<SensorLogEntryFilter>;
};

export type ServerCandidateFilter = {
  and?: InputMaybe<Array<ServerCandidateFilter>>;
  device?: InputMaybe<DeviceFilter>;
  deviceRefId?: InputMaybe<StringFilter>;
  message?: InputMaybe<StringFilter>;
  not?: InputMaybe<ServerCandidateFilter>;
  or?: InputMaybe<Array<ServerCandidateFilter>>;
  reason?: InputMaybe<StringFilter>;
};

export type ServerCountField =
  | 'APPLIANCE'
  | 'ASSET_TAG'
  | 'CHASSIS'
  | 'CONTROLLER_COUNT'
  | 'CORE_COUNT'
  | 'CREDENTIAL'
  | 'CREDENTIAL_REF_ID'
  | 'DEVICE'
  | 'DEVICE_TYPE'
  | 'DISK_BYTES'
  | 'DISK_COUNT'
  | 'FORM_FACTOR'
  | 'HEALTH'
  | 'HOST_NAME'
  | 'IDRAC_MAC_ADDRESS'
  | 'IDRAC_NAME'
  | 'INVENTORY_ID'
  | 'IP_ADDRESS'
  | 'MEMORY_MB'
  | 'MODEL'
  | 'NAME'
  | 'OPERATING_SYSTEM'
  | 'POWER_STATE'
  | 'RAW_FORM_FACTOR'
  | 'RAW_HEALTH'
  | 'RAW_POWER_STATE'
  | 'SD_CARD_COUNT'
  | 'SD_CARD_STATE'
  | 'SERVICE_TAG';

export type ServerFilter = {
  and?: InputMaybe<Array<ServerFilter>>;
  appliance?: InputMaybe<ApplianceFilter>;
  assetTag?: InputMaybe<StringFilter>;
  chassis?: InputMaybe<ChassisFilter>;
  controllerCount?: InputMaybe<IntFilter>;
  controllers?: InputMaybe<StorageControllerListFilter>;
  coreCount?: InputMaybe<IntFilter>;
  credential?: InputMaybe<CredentialFilter>;
  credentialRefId?: InputMaybe<StringFilter>;
  device?: InputMaybe<DeviceFilter>;
  deviceType?: InputMaybe<StringFilter>;
  discoveredAt?: InputMaybe<DateTimeFilter>;
  diskBytes?: InputMaybe<FloatFilter>;
  diskCount?: InputMaybe<IntFilter>;
  disks?: InputMaybe<DiskListFilter>;
  enclosures?: InputMaybe<EnclosureListFilter>;
  firmware?: InputMaybe<ServerFirmwareListFilter>;
  formFactor?: InputMaybe<FormFactorFilter>;
  health?: InputMaybe<HealthFilter>;
  hostName?: InputMaybe<StringFilter>;
  idracMacAddress?: InputMaybe<StringFilter>;
  idracName?: InputMaybe<StringFilter>;
  inventoriedAt?: InputMaybe<DateTimeFilter>;
  inventoryId?: InputMaybe<StringFilter>;
  ipAddress?: InputMaybe<StringFilter>;
  memoryMb?: InputMaybe<IntFilter>;
  memoryModules?: InputMaybe<MemoryModuleListFilter>;
  model?: InputMaybe<StringFilter>;
  name?: InputMaybe<StringFilter>;
  nics?: InputMaybe<NicListFilter>;
  not?: InputMaybe<ServerFilter>;
  operatingSystem?: InputMaybe<StringFilter>;
  or?: InputMaybe<Array<ServerFilter>>;
  powerState?: InputMaybe<PowerStateFilter>;
  processors?: InputMaybe<ProcessorListFilter>;
  rawFormFactor?: InputMaybe<StringFilter>;
  rawHealth?: InputMaybe<StringFilter>;
  rawPowerState?: InputMaybe<StringFilter>;
  refId?: InputMaybe<StringFilter>;
  sdCardCount?: InputMaybe<IntFilter>;
  sdCardState?: InputMaybe<StringFilter>;
  serviceTag?: InputMaybe<StringFilter>;
  wiring?: InputMaybe<ServerWiringFilter>;
};

export type ServerFirmwareFilter = {
  and?: InputMaybe<Array<ServerFirmwareFilter>>;
  componentId?: InputMaybe<StringFilter>;
  componentType?: InputMaybe<StringFilter>;
  fqdd?: InputMaybe<StringFilter>;
  name?: InputMaybe<StringFilter>;
  not?: InputMaybe<ServerFirmwareFilter>;
  or?: InputMaybe<Array<ServerFirmwareFilter>>;
  pciDeviceId?: InputMaybe<StringFilter>;
  pciSubDeviceId?: InputMaybe<StringFilter>;
  pciSubVendorId?: InputMaybe<StringFilter>;
  pciVendorId?: InputMaybe<StringFilter>;
  present?: InputMaybe<BooleanFilter>;
  updateable?: InputMaybe<BooleanFilter>;
  updatedAt?: InputMaybe<DateTimeFilter>;
  version?: InputMaybe<StringFilter>;
};

export type ServerFirmwareListFilter = {
  every?: InputMaybe<ServerFirmwareFilter>;
  none?: InputMaybe<ServerFirmwareFilter>;
  some?: InputMaybe<ServerFirmwareFilter>;
};

export type ServerListFilter = {
  every?: InputMaybe<ServerFilter>;
  none?: InputMaybe<ServerFilter>;
  some?: InputMaybe<ServerFilter>;
};

export type ServerOrder = {
  direction?: InputMaybe<OrderDirection>;
  field: ServerOrderField;
  natural?: InputMaybe<Scalars['Boolean']['input']>;
};

export type ServerOrderField =
  | 'APPLIANCE'
  | 'ASSET_TAG'
  | 'CONTROLLER_COUNT'
  | 'CORE_COUNT'
  | 'CREDENTIAL_REF_ID'
  | 'DEVICE_TYPE'
  | 'DISCOVERED_AT'
  | 'DISK_BYTES'
  | 'DISK_COUNT'
  | 'FORM_FACTOR'
  | 'HEALTH'
  | 'HOST_NAME'
  | 'IDRAC_MAC_ADDRESS'
  | 'IDRAC_NAME'
  | 'INVENTORIED_AT'
  | 'INVENTORY_ID'
  | 'IP_ADDRESS'
  | 'MEMORY_MB'
  | 'MODEL'
  | 'NAME'
  | 'OPERATING_SYSTEM'
  | 'POWER_STATE'
  | 'RAW_FORM_FACTOR'
  | 'RAW_HEALTH'
  | 'RAW_POWER_STATE'
  | 'REF_ID'
  | 'SD_CARD_COUNT'
  | 'SD_CARD_STATE'
  | 'SERVICE_TAG';

export type ServerWiringFilter = {
  and?: InputMaybe<Array<ServerWiringFilter>>;
  fcInterfaces?: InputMaybe<FibreChannelInterfaceListFilter>;
  fcoeInterfaces?: InputMaybe<FibreChannelInterfaceListFilter>;
  name?: InputMaybe<StringFilter>;
  networkConfiguration?: InputMaybe<NetworkConfigurationFilter>;
  not?: InputMaybe<ServerWiringFilter>;
  or?: InputMaybe<Array<ServerWiringFilter>>;
  physicalType?: InputMaybe<StringFilter>;
  portConnections?: InputMaybe<PortConnectionListFilter>;
  razorPolicyName?: InputMaybe<StringFilter>;
  relatedSwitches?: InputMaybe<StringListFilter>;
  serialNumber?: InputMaybe<StringFilter>;
  server?: InputMaybe<StringFilter>;
  switches?: InputMaybe<DeviceListFilter>;
};

export type ServersInInventory =
  | 'KEEP'
  | 'REMOVE';

export type ServersManagedState =
  | 'MANAGED'
  | 'UNMANAGED';

export type SetTimeZoneInput = {
  zoneId: Scalars['String']['input'];
};

export type StartChassisDiscoveryInput = {
  body: Scalars['JSON']['input'];
};

export type StartDiscoveryInput = {
  body: Scalars['JSON']['input'];
};

export type StartFirmwareUpdateInput = {
  deploymentIds?: InputMaybe<Array<Scalars['ID']['input']>>;
  deviceIds?: InputMaybe<Array<Scalars['ID']['input']>>;
  disruptive?: InputMaybe<Scalars['Boolean']['input']>;
  exitMaintenanceMode?: InputMaybe<Scalars['Boolean']['input']>;
  scheduledAt?: InputMaybe<Scalars['DateTime']['input']>;
};

export type StorageControllerFilter = {
  and?: InputMaybe<Array<StorageControllerFilter>>;
  diskCount?: InputMaybe<IntFilter>;
  disks?: InputMaybe<DiskListFilter>;
  enclosures?: InputMaybe<EnclosureListFilter>;
  fqdd?: InputMaybe<StringFilter>;
  not?: InputMaybe<StorageControllerFilter>;
  or?: InputMaybe<Array<StorageControllerFilter>>;
  virtualDisks?: InputMaybe<VirtualDiskListFilter>;
};

export type StorageControllerListFilter = {
  every?: InputMaybe<StorageControllerFilter>;
  none?: InputMaybe<StorageControllerFilter>;
  some?: InputMaybe<StorageControllerFilter>;
};

export type StringFilter = {
  contains?: InputMaybe<Scalars['String']['input']>;
  endsWith?: InputMaybe<Scalars['String']['input']>;
  eq?: InputMaybe<Scalars['String']['input']>;
  gt?: InputMaybe<Scalars['String']['input']>;
  gte?: InputMaybe<Scalars['String']['input']>;
  icontains?: InputMaybe<Scalars['String']['input']>;
  ieq?: InputMaybe<Scalars['String']['input']>;
  in?: InputMaybe<Array<Scalars['String']['input']>>;
  inSubnet?: InputMaybe<Scalars['String']['input']>;
  isNull?: InputMaybe<Scalars['Boolean']['input']>;
  lt?: InputMaybe<Scalars['String']['input']>;
  lte?: InputMaybe<Scalars['String']['input']>;
  startsWith?: InputMaybe<Scalars['String']['input']>;
};

export type StringListFilter = {
  every?: InputMaybe<StringFilter>;
  none?: InputMaybe<StringFilter>;
  some?: InputMaybe<StringFilter>;
};

export type SyncOsRepositoryInput = {
  id: Scalars['ID']['input'];
};

export type TeardownComponentsInput = {
  componentIds: Array<Scalars['String']['input']>;
  id: Scalars['ID']['input'];
  ifUpdatedAt?: InputMaybe<Scalars['DateTime']['input']>;
};

export type TeardownDeploymentInput = {
  /** @deprecated Use `teardownComponents`. Here, a variable that was left unset means everything. */
  componentIds?: InputMaybe<Array<Scalars['String']['input']>>;
  id: Scalars['ID']['input'];
  ifUpdatedAt?: InputMaybe<Scalars['DateTime']['input']>;
};

export type TemplateCountField =
  | 'ALL_USERS_ALLOWED'
  | 'APPLIANCE'
  | 'APPS_ENABLED'
  | 'CATEGORY'
  | 'CLUSTERS_ENABLED'
  | 'CLUSTER_COUNT'
  | 'CREATED_BY'
  | 'DESCRIPTION'
  | 'DRAFT'
  | 'FIRMWARE_REPOSITORY'
  | 'FIRMWARE_REPOSITORY_REF_ID'
  | 'IN_CONFIGURATION'
  | 'LOCKED'
  | 'MANAGE_FIRMWARE'
  | 'NAME'
  | 'ORIGINAL_TEMPLATE_REF_ID'
  | 'SDNAS_COUNT'
  | 'SERVERS_ENABLED'
  | 'SERVER_COUNT'
  | 'SERVICE_COUNT'
  | 'STORAGE_COUNT'
  | 'STORAGE_ENABLED'
  | 'SWITCH_COUNT'
  | 'TEMPLATE_TYPE'
  | 'UPDATED_BY'
  | 'USE_DEFAULT_CATALOG'
  | 'VALID'
  | 'VERSION'
  | 'VMS_ENABLED'
  | 'VM_COUNT'
  | 'WIZARD_PAGE';

export type TemplateFilter = {
  allUsersAllowed?: InputMaybe<BooleanFilter>;
  and?: InputMaybe<Array<TemplateFilter>>;
  appliance?: InputMaybe<ApplianceFilter>;
  appsEnabled?: InputMaybe<BooleanFilter>;
  assignedUsers?: InputMaybe<UserListFilter>;
  attachments?: InputMaybe<StringListFilter>;
  category?: InputMaybe<StringFilter>;
  clusterCount?: InputMaybe<IntFilter>;
  clustersEnabled?: InputMaybe<BooleanFilter>;
  components?: InputMaybe<ComponentListFilter>;
  createdAt?: InputMaybe<DateTimeFilter>;
  createdBy?: InputMaybe<StringFilter>;
  deployments?: InputMaybe<DeploymentListFilter>;
  description?: InputMaybe<StringFilter>;
  draft?: InputMaybe<BooleanFilter>;
  firmwareRepository?: InputMaybe<FirmwareRepositoryFilter>;
  firmwareRepositoryRefId?: InputMaybe<StringFilter>;
  inConfiguration?: InputMaybe<BooleanFilter>;
  lastDeployedAt?: InputMaybe<DateTimeFilter>;
  locked?: InputMaybe<BooleanFilter>;
  manageFirmware?: InputMaybe<BooleanFilter>;
  name?: InputMaybe<StringFilter>;
  networks?: InputMaybe<NetworkListFilter>;
  not?: InputMaybe<TemplateFilter>;
  or?: InputMaybe<Array<TemplateFilter>>;
  originalTemplateRefId?: InputMaybe<StringFilter>;
  refId?: InputMaybe<StringFilter>;
  sdnasCount?: InputMaybe<IntFilter>;
  serverCount?: InputMaybe<IntFilter>;
  serversEnabled?: InputMaybe<BooleanFilter>;
  serviceCount?: InputMaybe<IntFilter>;
  storageCount?: InputMaybe<IntFilter>;
  storageEnabled?: InputMaybe<BooleanFilter>;
  switchCount?: InputMaybe<IntFilter>;
  templateType?: InputMaybe<StringFilter>;
  updatedAt?: InputMaybe<DateTimeFilter>;
  updatedBy?: InputMaybe<StringFilter>;
  useDefaultCatalog?: InputMaybe<BooleanFilter>;
  valid?: InputMaybe<BooleanFilter>;
  validationMessages?: InputMaybe<StringListFilter>;
  version?: InputMaybe<StringFilter>;
  vmCount?: InputMaybe<IntFilter>;
  vmsEnabled?: InputMaybe<BooleanFilter>;
  wizardPage?: InputMaybe<IntFilter>;
};

export type TemplateListFilter = {
  every?: InputMaybe<TemplateFilter>;
  none?: InputMaybe<TemplateFilter>;
  some?: InputMaybe<TemplateFilter>;
};

export type TemplateOrder = {
  direction?: InputMaybe<OrderDirection>;
  field: TemplateOrderField;
  natural?: InputMaybe<Scalars['Boolean']['input']>;
};

export type TemplateOrderField =
  | 'ALL_USERS_ALLOWED'
  | 'APPLIANCE'
  | 'APPS_ENABLED'
  | 'CATEGORY'
  | 'CLUSTERS_ENABLED'
  | 'CLUSTER_COUNT'
  | 'CREATED_AT'
  | 'CREATED_BY'
  | 'DESCRIPTION'
  | 'DRAFT'
  | 'FIRMWARE_REPOSITORY_REF_ID'
  | 'IN_CONFIGURATION'
  | 'LAST_DEPLOYED_AT'
  | 'LOCKED'
  | 'MANAGE_FIRMWARE'
  | 'NAME'
  | 'ORIGINAL_TEMPLATE_REF_ID'
  | 'REF_ID'
  | 'SDNAS_COUNT'
  | 'SERVERS_ENABLED'
  | 'SERVER_COUNT'
  | 'SERVICE_COUNT'
  | 'STORAGE_COUNT'
  | 'STORAGE_ENABLED'
  | 'SWITCH_COUNT'
  | 'TEMPLATE_TYPE'
  | 'UPDATED_AT'
  | 'UPDATED_BY'
  | 'USE_DEFAULT_CATALOG'
  | 'VALID'
  | 'VERSION'
  | 'VMS_ENABLED'
  | 'VM_COUNT'
  | 'WIZARD_PAGE';

export type TestFirmwareRepositoryConnectionInput = {
  password?: InputMaybe<Scalars['String']['input']>;
  sourceLocation: Scalars['String']['input'];
  username?: InputMaybe<Scalars['String']['input']>;
};

export type TestOsRepositoryConnectionInput = {
  password?: InputMaybe<Scalars['String']['input']>;
  sourcePath: Scalars['String']['input'];
  username?: InputMaybe<Scalars['String']['input']>;
};

export type TimeZoneFilter = {
  and?: InputMaybe<Array<TimeZoneFilter>>;
  name?: InputMaybe<StringFilter>;
  not?: InputMaybe<TimeZoneFilter>;
  or?: InputMaybe<Array<TimeZoneFilter>>;
  summerTimeMs?: InputMaybe<IntFilter>;
  utcOffsetMs?: InputMaybe<IntFilter>;
  zoneId?: InputMaybe<StringFilter>;
};

export type UnassignUsersFromDeploymentsInput = {
  userIds: Array<Scalars['ID']['input']>;
};

export type UnassignUsersFromTemplatesInput = {
  userIds: Array<Scalars['ID']['input']>;
};

export type UnmanageDeviceInput = {
  id: Scalars['ID']['input'];
};

export type UpdateChassisInput = {
  assetTag?: InputMaybe<Scalars['String']['input']>;
  credentialId?: InputMaybe<Scalars['ID']['input']>;
  displayName?: InputMaybe<Scalars['String']['input']>;
  id: Scalars['ID']['input'];
  ifUpdatedAt?: InputMaybe<Scalars['DateTime']['input']>;
  ipAddress?: InputMaybe<Scalars['String']['input']>;
  ipAddressStatic?: InputMaybe<Scalars['Boolean']['input']>;
  name?: InputMaybe<Scalars['String']['input']>;
  powerCapUpperBoundWatts?: InputMaybe<Scalars['Int']['input']>;
};

export type UpdateCredentialInput = {
  domain?: InputMaybe<Scalars['String']['input']>;
  id: Scalars['ID']['input'];
  ifUpdatedAt?: InputMaybe<Scalars['DateTime']['input']>;
  label?: InputMaybe<Scalars['String']['input']>;
  osPassword?: InputMaybe<Scalars['String']['input']>;
  osUsername?: InputMaybe<Scalars['String']['input']>;
  password?: InputMaybe<Scalars['String']['input']>;
  protocol?: InputMaybe<Scalars['String']['input']>;
  snmpCommunityString?: InputMaybe<Scalars['String']['input']>;
  username?: InputMaybe<Scalars['String']['input']>;
};

export type UpdateDeploymentInput = {
  allUsersAllowed?: InputMaybe<Scalars['Boolean']['input']>;
  assignUserIds?: InputMaybe<Array<Scalars['ID']['input']>>;
  description?: InputMaybe<Scalars['String']['input']>;
  id: Scalars['ID']['input'];
  ifUpdatedAt?: InputMaybe<Scalars['DateTime']['input']>;
  name?: InputMaybe<Scalars['String']['input']>;
  unassignUserIds?: InputMaybe<Array<Scalars['ID']['input']>>;
};

export type UpdateDeviceGroupInput = {
  addDeviceIds?: InputMaybe<Array<Scalars['ID']['input']>>;
  addUserIds?: InputMaybe<Array<Scalars['ID']['input']>>;
  description?: InputMaybe<Scalars['String']['input']>;
  id: Scalars['ID']['input'];
  ifUpdatedAt?: InputMaybe<Scalars['DateTime']['input']>;
  name?: InputMaybe<Scalars['String']['input']>;
  removeDeviceIds?: InputMaybe<Array<Scalars['ID']['input']>>;
  removeUserIds?: InputMaybe<Array<Scalars['ID']['input']>>;
};

export type UpdateDhcpInput = {
  body?: InputMaybe<Scalars['JSON']['input']>;
  defaultLeaseTime?: InputMaybe<Scalars['Int']['input']>;
  dns?: InputMaybe<Scalars['String']['input']>;
  domain?: InputMaybe<Scalars['String']['input']>;
  enabled?: InputMaybe<Scalars['Boolean']['input']>;
  endingIpAddress?: InputMaybe<Scalars['String']['input']>;
  gateway?: InputMaybe<Scalars['String']['input']>;
  maxLeaseTime?: InputMaybe<Scalars['Int']['input']>;
  netmask?: InputMaybe<Scalars['String']['input']>;
  startingIpAddress?: InputMaybe<Scalars['String']['input']>;
  subnet?: InputMaybe<Scalars['String']['input']>;
};

export type UpdateFirmwareInput = {
  body: Scalars['JSON']['input'];
};

export type UpdateFirmwareRepositoryInput = {
  default?: InputMaybe<Scalars['Boolean']['input']>;
  id: Scalars['ID']['input'];
  ifUpdatedAt?: InputMaybe<Scalars['DateTime']['input']>;
  name?: InputMaybe<Scalars['String']['input']>;
  password?: InputMaybe<Scalars['String']['input']>;
  sourceLocation?: InputMaybe<Scalars['String']['input']>;
  username?: InputMaybe<Scalars['String']['input']>;
};

export type UpdateNetworkInput = {
  description?: InputMaybe<Scalars['String']['input']>;
  dnsSuffix?: InputMaybe<Scalars['String']['input']>;
  gateway?: InputMaybe<Scalars['String']['input']>;
  id: Scalars['ID']['input'];
  ifUpdatedAt?: InputMaybe<Scalars['DateTime']['input']>;
  name?: InputMaybe<Scalars['String']['input']>;
  primaryDns?: InputMaybe<Scalars['String']['input']>;
  ranges?: InputMaybe<Array<IpRangeInput>>;
  secondaryDns?: InputMaybe<Scalars['String']['input']>;
  static?: InputMaybe<Scalars['Boolean']['input']>;
  subnetMask?: InputMaybe<Scalars['String']['input']>;
  type?: InputMaybe<NetworkType>;
  vlanId?: InputMaybe<Scalars['Int']['input']>;
};

export type UpdateNtpInput = {
  preferredServer?: InputMaybe<Scalars['String']['input']>;
  secondaryServer?: InputMaybe<Scalars['String']['input']>;
};

export type UpdateOsRepositoryInput = {
  id: Scalars['ID']['input'];
  imageType?: InputMaybe<Scalars['String']['input']>;
  name?: InputMaybe<Scalars['String']['input']>;
  password?: InputMaybe<Scalars['String']['input']>;
  repositoryType?: InputMaybe<Scalars['String']['input']>;
  sourcePath?: InputMaybe<Scalars['String']['input']>;
  username?: InputMaybe<Scalars['String']['input']>;
};

export type UpdateProxyInput = {
  body?: InputMaybe<Scalars['JSON']['input']>;
  enabled?: InputMaybe<Scalars['Boolean']['input']>;
  password?: InputMaybe<Scalars['String']['input']>;
  server?: InputMaybe<Scalars['String']['input']>;
  username?: InputMaybe<Scalars['String']['input']>;
  usesCredentials?: InputMaybe<Scalars['Boolean']['input']>;
};

export type UpdatePuppetDeviceInput = {
  body: Scalars['JSON']['input'];
  puppetCertName: Scalars['String']['input'];
};

export type UpdateTemplateInput = {
  addComponents?: InputMaybe<Array<NewComponentInput>>;
  allUsersAllowed?: InputMaybe<Scalars['Boolean']['input']>;
  assignUserIds?: InputMaybe<Array<Scalars['ID']['input']>>;
  category?: InputMaybe<Scalars['String']['input']>;
  description?: InputMaybe<Scalars['String']['input']>;
  id: Scalars['ID']['input'];
  ifUpdatedAt?: InputMaybe<Scalars['DateTime']['input']>;
  manageFirmware?: InputMaybe<Scalars['Boolean']['input']>;
  name?: InputMaybe<Scalars['String']['input']>;
  parameters?: InputMaybe<Array<ParameterInput>>;
  removeComponentIds?: InputMaybe<Array<Scalars['String']['input']>>;
  unassignUserIds?: InputMaybe<Array<Scalars['ID']['input']>>;
};

export type UpdateUserInput = {
  domain?: InputMaybe<Scalars['String']['input']>;
  email?: InputMaybe<Scalars['String']['input']>;
  enabled?: InputMaybe<Scalars['Boolean']['input']>;
  firstName?: InputMaybe<Scalars['String']['input']>;
  id: Scalars['ID']['input'];
  ifUpdatedAt?: InputMaybe<Scalars['DateTime']['input']>;
  lastName?: InputMaybe<Scalars['String']['input']>;
  password?: InputMaybe<Scalars['String']['input']>;
  phoneNumber?: InputMaybe<Scalars['String']['input']>;
  role?: InputMaybe<Scalars['String']['input']>;
  username?: InputMaybe<Scalars['String']['input']>;
};

export type UpdateWizardStatusInput = {
  networkCompleted?: InputMaybe<Scalars['Boolean']['input']>;
  setupCompleted?: InputMaybe<Scalars['Boolean']['input']>;
  showGettingStarted?: InputMaybe<Scalars['Boolean']['input']>;
  templateCompleted?: InputMaybe<Scalars['Boolean']['input']>;
};

export type UploadTemplateInput = {
  body: Scalars['JSON']['input'];
};

export type UserCountField =
  | 'APPLIANCE'
  | 'CREATED_BY'
  | 'DIRECTORY_GROUP'
  | 'DIRECTORY_GROUP_DN'
  | 'DOMAIN'
  | 'EMAIL'
  | 'ENABLED'
  | 'FIRST_NAME'
  | 'LAST_NAME'
  | 'PHONE_NUMBER'
  | 'ROLE'
  | 'SYSTEM'
  | 'UPDATED_BY'
  | 'USERNAME';

export type UserErrorCode =
  | 'CONFLICT'
  | 'DRAFT_TEMPLATE'
  | 'DUPLICATE_PARAMETER'
  | 'INVALID_VALUE'
  | 'MISSING_PARAMETER'
  | 'NOT_AN_OPTION'
  | 'NOT_FOUND'
  | 'OUT_OF_RANGE'
  | 'REFUSED'
  | 'REQUIRED'
  | 'STALE'
  | 'UNKNOWN_PARAMETER'
  | 'WRONG_TYPE';

export type UserFilter = {
  and?: InputMaybe<Array<UserFilter>>;
  appliance?: InputMaybe<ApplianceFilter>;
  createdAt?: InputMaybe<DateTimeFilter>;
  createdBy?: InputMaybe<StringFilter>;
  deployments?: InputMaybe<DeploymentListFilter>;
  deviceGroups?: InputMaybe<DeviceGroupListFilter>;
  directoryGroup?: InputMaybe<StringFilter>;
  directoryGroupDn?: InputMaybe<StringFilter>;
  domain?: InputMaybe<StringFilter>;
  email?: InputMaybe<StringFilter>;
  enabled?: InputMaybe<BooleanFilter>;
  firstName?: InputMaybe<StringFilter>;
  lastName?: InputMaybe<StringFilter>;
  not?: InputMaybe<UserFilter>;
  or?: InputMaybe<Array<UserFilter>>;
  phoneNumber?: InputMaybe<StringFilter>;
  refId?: InputMaybe<StringFilter>;
  role?: InputMaybe<StringFilter>;
  system?: InputMaybe<BooleanFilter>;
  templates?: InputMaybe<TemplateListFilter>;
  updatedAt?: InputMaybe<DateTimeFilter>;
  updatedBy?: InputMaybe<StringFilter>;
  username?: InputMaybe<StringFilter>;
};

export type UserListFilter = {
  every?: InputMaybe<UserFilter>;
  none?: InputMaybe<UserFilter>;
  some?: InputMaybe<UserFilter>;
};

export type UserOrder = {
  direction?: InputMaybe<OrderDirection>;
  field: UserOrderField;
  natural?: InputMaybe<Scalars['Boolean']['input']>;
};

export type UserOrderField =
  | 'APPLIANCE'
  | 'CREATED_AT'
  | 'CREATED_BY'
  | 'DIRECTORY_GROUP'
  | 'DIRECTORY_GROUP_DN'
  | 'DOMAIN'
  | 'EMAIL'
  | 'ENABLED'
  | 'FIRST_NAME'
  | 'LAST_NAME'
  | 'PHONE_NUMBER'
  | 'REF_ID'
  | 'ROLE'
  | 'SYSTEM'
  | 'UPDATED_AT'
  | 'UPDATED_BY'
  | 'USERNAME';

export type VirtualDiskFilter = {
  and?: InputMaybe<Array<VirtualDiskFilter>>;
  disks?: InputMaybe<DiskListFilter>;
  fqdd?: InputMaybe<StringFilter>;
  not?: InputMaybe<VirtualDiskFilter>;
  or?: InputMaybe<Array<VirtualDiskFilter>>;
  raidLevel?: InputMaybe<StringFilter>;
};

export type VirtualDiskListFilter = {
  every?: InputMaybe<VirtualDiskFilter>;
  none?: InputMaybe<VirtualDiskFilter>;
  some?: InputMaybe<VirtualDiskFilter>;
};

export type VirtualMachineFilter = {
  and?: InputMaybe<Array<VirtualMachineFilter>>;
  certificateName?: InputMaybe<StringFilter>;
  ipAddress?: InputMaybe<StringFilter>;
  manufacturer?: InputMaybe<StringFilter>;
  model?: InputMaybe<StringFilter>;
  not?: InputMaybe<VirtualMachineFilter>;
  or?: InputMaybe<Array<VirtualMachineFilter>>;
  serviceTag?: InputMaybe<StringFilter>;
};

export type VirtualMachineListFilter = {
  every?: InputMaybe<VirtualMachineFilter>;
  none?: InputMaybe<VirtualMachineFilter>;
  some?: InputMaybe<VirtualMachineFilter>;
};

export type ApplianceKeysQueryVariables = Exact<{ [key: string]: never; }>;


export type ApplianceKeysQuery = { __typename?: 'Query', appliances: Array<{ __typename?: 'Appliance', key?: string | null }> };

export type OriginFragment = { __typename?: 'Appliance', key?: string | null };

export type ChassisPageQueryVariables = Exact<{
  first: Scalars['Int']['input'];
  after?: InputMaybe<Scalars['String']['input']>;
}>;


export type ChassisPageQuery = { __typename?: 'Query', chassisList?: { __typename?: 'ChassisConnection', totalCount?: number | null, pageInfo: { __typename?: 'PageInfo', hasNextPage: boolean, endCursor?: string | null }, nodes: Array<{ __typename?: 'Chassis', id: string, name?: string | null, serviceTag?: string | null, health?: Health | null, appliance: { __typename?: 'Appliance', key?: string | null }, device?: { __typename?: 'Device', id: string, model?: string | null } | null, slots?: Array<{ __typename?: 'ChassisSlot', name?: string | null, serviceTag?: string | null, model?: string | null, health?: Health | null }> | null }> } | null };

export type ChassisCardFragment = { __typename?: 'Chassis', id: string, name?: string | null, serviceTag?: string | null, health?: Health | null, appliance: { __typename?: 'Appliance', key?: string | null }, device?: { __typename?: 'Device', id: string, model?: string | null } | null, slots?: Array<{ __typename?: 'ChassisSlot', name?: string | null, serviceTag?: string | null, model?: string | null, health?: Health | null }> | null };

export type PublishedTemplatesQueryVariables = Exact<{ [key: string]: never; }>;


export type PublishedTemplatesQuery = { __typename?: 'Query', templates?: { __typename?: 'TemplateConnection', nodes: Array<{ __typename?: 'Template', id: string, name?: string | null, appliance: { __typename?: 'Appliance', key?: string | null } }> } | null };

export type TemplateFieldsQueryVariables = Exact<{
  id: Scalars['ID']['input'];
  parameters?: InputMaybe<Array<ParameterInput> | ParameterInput>;
}>;


export type TemplateFieldsQuery = { __typename?: 'Query', template?: { __typename?: 'Template', id: string, deploymentParameters?: Array<{ __typename?: 'DeploymentParameter', componentId: string, resourceId: string, parameterId: string, componentName?: string | null, applies: boolean, missing: boolean, parameter: { __typename?: 'Parameter', name?: string | null, help?: string | null, type?: ParameterType | null, value?: string | null, secret: boolean, hasValue?: boolean | null, options?: Array<{ __typename?: 'ParameterOption', name?: string | null, value?: string | null }> | null } }> | null } | null };

export type FormFieldFragment = { __typename?: 'DeploymentParameter', componentId: string, resourceId: string, parameterId: string, componentName?: string | null, applies: boolean, missing: boolean, parameter: { __typename?: 'Parameter', name?: string | null, help?: string | null, type?: ParameterType | null, value?: string | null, secret: boolean, hasValue?: boolean | null, options?: Array<{ __typename?: 'ParameterOption', name?: string | null, value?: string | null }> | null } };

export type DeployMutationVariables = Exact<{
  input: DeployTemplateInput;
}>;


export type DeployMutation = { __typename?: 'Mutation', deployTemplate?: { __typename?: 'DeploymentPayload', deployment?: { __typename?: 'Deployment', id: string } | null, errors: Array<{ __typename?: 'UserError', code: UserErrorCode, message: string, path?: Array<string> | null, parameter?: { __typename?: 'ParameterAddress', componentId: string, resourceId: string, parameterId: string } | null }> } | null };

export type RefusalFragment = { __typename?: 'UserError', code: UserErrorCode, message: string, path?: Array<string> | null, parameter?: { __typename?: 'ParameterAddress', componentId: string, resourceId: string, parameterId: string } | null };

export type DeploymentProgressSubscriptionVariables = Exact<{
  id: Scalars['ID']['input'];
}>;


export type DeploymentProgressSubscription = { __typename?: 'Subscription', deploymentChanged?: { __typename?: 'Deployment', id: string, name?: string | null, status?: DeploymentStatus | null, log?: Array<{ __typename?: 'DeploymentLogEntry', message?: string | null }> | null, members?: Array<{ __typename?: 'DeploymentMember', componentId?: string | null, status?: DeploymentStatus | null, component?: { __typename?: 'Component', name?: string | null } | null, device?: { __typename?: 'Device', id: string, name?: string | null, serviceTag?: string | null, model?: string | null, health?: Health | null, healthMessage?: string | null, appliance: { __typename?: 'Appliance', key?: string | null }, deployments?: Array<{ __typename?: 'Deployment', id: string, name?: string | null, status?: DeploymentStatus | null }> | null } | null }> | null } | null };

export type DevicePageQueryVariables = Exact<{
  filter?: InputMaybe<DeviceFilter>;
  first: Scalars['Int']['input'];
  after?: InputMaybe<Scalars['String']['input']>;
}>;


export type DevicePageQuery = { __typename?: 'Query', devices?: { __typename?: 'DeviceConnection', totalCount?: number | null, pageInfo: { __typename?: 'PageInfo', hasNextPage: boolean, endCursor?: string | null }, nodes: Array<{ __typename?: 'Device', id: string, name?: string | null, serviceTag?: string | null, model?: string | null, health?: Health | null, healthMessage?: string | null, appliance: { __typename?: 'Appliance', key?: string | null }, deployments?: Array<{ __typename?: 'Deployment', id: string, name?: string | null, status?: DeploymentStatus | null }> | null }> } | null };

export type DeviceRowFragment = { __typename?: 'Device', id: string, name?: string | null, serviceTag?: string | null, model?: string | null, health?: Health | null, healthMessage?: string | null, appliance: { __typename?: 'Appliance', key?: string | null }, deployments?: Array<{ __typename?: 'Deployment', id: string, name?: string | null, status?: DeploymentStatus | null }> | null };

export type DeviceChangesSubscriptionVariables = Exact<{ [key: string]: never; }>;


export type DeviceChangesSubscription = { __typename?: 'Subscription', entitiesChanged?: Array<{ __typename?: 'EntityChange', nodeId: string }> | null };

export type DeviceTimelineQueryVariables = Exact<{
  id: Scalars['ID']['input'];
  last: Scalars['Int']['input'];
}>;


export type DeviceTimelineQuery = { __typename?: 'Query', history?: { __typename?: 'History', since?: string | null } | null, device?: { __typename?: 'Device', id: string, changes?: { __typename?: 'EntityChangeConnection', totalCount?: number | null, nodes: Array<{ __typename?: 'EntityChange', cursor: string, seenAt: string, kind: ChangeKind, values: Array<{ __typename?: 'ValueChange', path: string, before?: unknown | null, after?: unknown | null }>, write?: { __typename?: 'RecordedWrite', caller?: string | null, operation: string } | null }> } | null } | null };

export type TimelineEntryFragment = { __typename?: 'EntityChange', cursor: string, seenAt: string, kind: ChangeKind, values: Array<{ __typename?: 'ValueChange', path: string, before?: unknown | null, after?: unknown | null }>, write?: { __typename?: 'RecordedWrite', caller?: string | null, operation: string } | null };

export type SearchQueryVariables = Exact<{
  text: Scalars['String']['input'];
  first: Scalars['Int']['input'];
}>;


export type SearchQuery = { __typename?: 'Query', search?: Array<{ __typename?: 'SearchHit', path: string, value: string, node:
      | { __typename: 'AddOnModule', id: string, refId: string }
      | { __typename: 'Chassis', name?: string | null, health?: Health | null, id: string, refId: string, appliance: { __typename?: 'Appliance', key?: string | null } }
      | { __typename: 'Credential', id: string, refId: string }
      | { __typename: 'Deployment', name?: string | null, health?: Health | null, id: string, refId: string, appliance: { __typename?: 'Appliance', key?: string | null } }
      | { __typename: 'Device', name?: string | null, kind?: DeviceKind | null, health?: Health | null, id: string, refId: string, appliance: { __typename?: 'Appliance', key?: string | null } }
      | { __typename: 'DeviceGroup', id: string, refId: string }
      | { __typename: 'Discovery', id: string, refId: string }
      | { __typename: 'FirmwareBundle', id: string, refId: string }
      | { __typename: 'FirmwareComponent', id: string, refId: string }
      | { __typename: 'FirmwareRepository', id: string, refId: string }
      | { __typename: 'Network', name?: string | null, id: string, refId: string, appliance: { __typename?: 'Appliance', key?: string | null } }
      | { __typename: 'OsRepository', id: string, refId: string }
      | { __typename: 'Server', name?: string | null, health?: Health | null, id: string, refId: string, appliance: { __typename?: 'Appliance', key?: string | null } }
      | { __typename: 'Template', name?: string | null, id: string, refId: string, appliance: { __typename?: 'Appliance', key?: string | null } }
      | { __typename: 'User', id: string, refId: string }
     }> | null };

export type HitFragment = { __typename?: 'SearchHit', path: string, value: string, node:
    | { __typename: 'AddOnModule', id: string, refId: string }
    | { __typename: 'Chassis', name?: string | null, health?: Health | null, id: string, refId: string, appliance: { __typename?: 'Appliance', key?: string | null } }
    | { __typename: 'Credential', id: string, refId: string }
    | { __typename: 'Deployment', name?: string | null, health?: Health | null, id: string, refId: string, appliance: { __typename?: 'Appliance', key?: string | null } }
    | { __typename: 'Device', name?: string | null, kind?: DeviceKind | null, health?: Health | null, id: string, refId: string, appliance: { __typename?: 'Appliance', key?: string | null } }
    | { __typename: 'DeviceGroup', id: string, refId: string }
    | { __typename: 'Discovery', id: string, refId: string }
    | { __typename: 'FirmwareBundle', id: string, refId: string }
    | { __typename: 'FirmwareComponent', id: string, refId: string }
    | { __typename: 'FirmwareRepository', id: string, refId: string }
    | { __typename: 'Network', name?: string | null, id: string, refId: string, appliance: { __typename?: 'Appliance', key?: string | null } }
    | { __typename: 'OsRepository', id: string, refId: string }
    | { __typename: 'Server', name?: string | null, health?: Health | null, id: string, refId: string, appliance: { __typename?: 'Appliance', key?: string | null } }
    | { __typename: 'Template', name?: string | null, id: string, refId: string, appliance: { __typename?: 'Appliance', key?: string | null } }
    | { __typename: 'User', id: string, refId: string }
   };

export const OriginFragmentDoc = {"kind":"Document","definitions":[{"kind":"FragmentDefinition","name":{"kind":"Name","value":"Origin"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Appliance"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"key"}}]}}]} as unknown as DocumentNode<OriginFragment, unknown>;
export const ChassisCardFragmentDoc = {"kind":"Document","definitions":[{"kind":"FragmentDefinition","name":{"kind":"Name","value":"ChassisCard"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Chassis"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"name"}},{"kind":"Field","name":{"kind":"Name","value":"serviceTag"}},{"kind":"Field","name":{"kind":"Name","value":"health"}},{"kind":"Field","name":{"kind":"Name","value":"appliance"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"Origin"}}]}},{"kind":"Field","name":{"kind":"Name","value":"device"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"model"}}]}},{"kind":"Field","name":{"kind":"Name","value":"slots"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"name"}},{"kind":"Field","name":{"kind":"Name","value":"serviceTag"}},{"kind":"Field","name":{"kind":"Name","value":"model"}},{"kind":"Field","name":{"kind":"Name","value":"health"}}]}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"Origin"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Appliance"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"key"}}]}}]} as unknown as DocumentNode<ChassisCardFragment, unknown>;
export const FormFieldFragmentDoc = {"kind":"Document","definitions":[{"kind":"FragmentDefinition","name":{"kind":"Name","value":"FormField"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"DeploymentParameter"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"componentId"}},{"kind":"Field","name":{"kind":"Name","value":"resourceId"}},{"kind":"Field","name":{"kind":"Name","value":"parameterId"}},{"kind":"Field","name":{"kind":"Name","value":"componentName"}},{"kind":"Field","name":{"kind":"Name","value":"applies"}},{"kind":"Field","name":{"kind":"Name","value":"missing"}},{"kind":"Field","name":{"kind":"Name","value":"parameter"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"name"}},{"kind":"Field","name":{"kind":"Name","value":"help"}},{"kind":"Field","name":{"kind":"Name","value":"type"}},{"kind":"Field","name":{"kind":"Name","value":"value"}},{"kind":"Field","name":{"kind":"Name","value":"secret"}},{"kind":"Field","name":{"kind":"Name","value":"hasValue"}},{"kind":"Field","name":{"kind":"Name","value":"options"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"name"}},{"kind":"Field","name":{"kind":"Name","value":"value"}}]}}]}}]}}]} as unknown as DocumentNode<FormFieldFragment, unknown>;
export const RefusalFragmentDoc = {"kind":"Document","definitions":[{"kind":"FragmentDefinition","name":{"kind":"Name","value":"Refusal"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"UserError"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"code"}},{"kind":"Field","name":{"kind":"Name","value":"message"}},{"kind":"Field","name":{"kind":"Name","value":"path"}},{"kind":"Field","name":{"kind":"Name","value":"parameter"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"componentId"}},{"kind":"Field","name":{"kind":"Name","value":"resourceId"}},{"kind":"Field","name":{"kind":"Name","value":"parameterId"}}]}}]}}]} as unknown as DocumentNode<RefusalFragment, unknown>;
export const DeviceRowFragmentDoc = {"kind":"Document","definitions":[{"kind":"FragmentDefinition","name":{"kind":"Name","value":"DeviceRow"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Device"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"name"}},{"kind":"Field","name":{"kind":"Name","value":"serviceTag"}},{"kind":"Field","name":{"kind":"Name","value":"model"}},{"kind":"Field","name":{"kind":"Name","value":"health"}},{"kind":"Field","name":{"kind":"Name","value":"healthMessage"}},{"kind":"Field","name":{"kind":"Name","value":"appliance"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"Origin"}}]}},{"kind":"Field","name":{"kind":"Name","value":"deployments"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"name"}},{"kind":"Field","name":{"kind":"Name","value":"status"}}]}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"Origin"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Appliance"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"key"}}]}}]} as unknown as DocumentNode<DeviceRowFragment, unknown>;
export const TimelineEntryFragmentDoc = {"kind":"Document","definitions":[{"kind":"FragmentDefinition","name":{"kind":"Name","value":"TimelineEntry"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"EntityChange"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"cursor"}},{"kind":"Field","name":{"kind":"Name","value":"seenAt"}},{"kind":"Field","name":{"kind":"Name","value":"kind"}},{"kind":"Field","name":{"kind":"Name","value":"values"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"path"}},{"kind":"Field","name":{"kind":"Name","value":"before"}},{"kind":"Field","name":{"kind":"Name","value":"after"}}]}},{"kind":"Field","name":{"kind":"Name","value":"write"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"caller"}},{"kind":"Field","name":{"kind":"Name","value":"operation"}}]}}]}}]} as unknown as DocumentNode<TimelineEntryFragment, unknown>;
export const HitFragmentDoc = {"kind":"Document","definitions":[{"kind":"FragmentDefinition","name":{"kind":"Name","value":"Hit"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"SearchHit"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"path"}},{"kind":"Field","name":{"kind":"Name","value":"value"}},{"kind":"Field","name":{"kind":"Name","value":"node"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"__typename"}},{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"refId"}},{"kind":"InlineFragment","typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Device"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"name"}},{"kind":"Field","name":{"kind":"Name","value":"kind"}},{"kind":"Field","name":{"kind":"Name","value":"appliance"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"Origin"}}]}},{"kind":"Field","name":{"kind":"Name","value":"health"}}]}},{"kind":"InlineFragment","typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Server"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"name"}},{"kind":"Field","name":{"kind":"Name","value":"appliance"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"Origin"}}]}},{"kind":"Field","name":{"kind":"Name","value":"health"}}]}},{"kind":"InlineFragment","typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Chassis"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"name"}},{"kind":"Field","name":{"kind":"Name","value":"appliance"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"Origin"}}]}},{"kind":"Field","name":{"kind":"Name","value":"health"}}]}},{"kind":"InlineFragment","typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Deployment"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"name"}},{"kind":"Field","name":{"kind":"Name","value":"appliance"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"Origin"}}]}},{"kind":"Field","name":{"kind":"Name","value":"health"}}]}},{"kind":"InlineFragment","typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Template"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"name"}},{"kind":"Field","name":{"kind":"Name","value":"appliance"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"Origin"}}]}}]}},{"kind":"InlineFragment","typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Network"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"name"}},{"kind":"Field","name":{"kind":"Name","value":"appliance"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"Origin"}}]}}]}}]}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"Origin"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Appliance"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"key"}}]}}]} as unknown as DocumentNode<HitFragment, unknown>;
export const ApplianceKeysDocument = {"kind":"Document","definitions":[{"kind":"OperationDefinition","operation":"query","name":{"kind":"Name","value":"ApplianceKeys"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"appliances"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"key"}}]}}]}}]} as unknown as DocumentNode<ApplianceKeysQuery, ApplianceKeysQueryVariables>;
export const ChassisPageDocument = {"kind":"Document","definitions":[{"kind":"OperationDefinition","operation":"query","name":{"kind":"Name","value":"ChassisPage"},"variableDefinitions":[{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"first"}},"type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"Int"}}}},{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"after"}},"type":{"kind":"NamedType","name":{"kind":"Name","value":"String"}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"chassisList"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"orderBy"},"value":{"kind":"ListValue","values":[{"kind":"ObjectValue","fields":[{"kind":"ObjectField","name":{"kind":"Name","value":"field"},"value":{"kind":"EnumValue","value":"NAME"}}]}]}},{"kind":"Argument","name":{"kind":"Name","value":"first"},"value":{"kind":"Variable","name":{"kind":"Name","value":"first"}}},{"kind":"Argument","name":{"kind":"Name","value":"after"},"value":{"kind":"Variable","name":{"kind":"Name","value":"after"}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"totalCount"}},{"kind":"Field","name":{"kind":"Name","value":"pageInfo"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"hasNextPage"}},{"kind":"Field","name":{"kind":"Name","value":"endCursor"}}]}},{"kind":"Field","name":{"kind":"Name","value":"nodes"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"ChassisCard"}}]}}]}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"Origin"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Appliance"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"key"}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"ChassisCard"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Chassis"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"name"}},{"kind":"Field","name":{"kind":"Name","value":"serviceTag"}},{"kind":"Field","name":{"kind":"Name","value":"health"}},{"kind":"Field","name":{"kind":"Name","value":"appliance"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"Origin"}}]}},{"kind":"Field","name":{"kind":"Name","value":"device"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"model"}}]}},{"kind":"Field","name":{"kind":"Name","value":"slots"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"name"}},{"kind":"Field","name":{"kind":"Name","value":"serviceTag"}},{"kind":"Field","name":{"kind":"Name","value":"model"}},{"kind":"Field","name":{"kind":"Name","value":"health"}}]}}]}}]} as unknown as DocumentNode<ChassisPageQuery, ChassisPageQueryVariables>;
export const PublishedTemplatesDocument = {"kind":"Document","definitions":[{"kind":"OperationDefinition","operation":"query","name":{"kind":"Name","value":"PublishedTemplates"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"templates"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"filter"},"value":{"kind":"ObjectValue","fields":[{"kind":"ObjectField","name":{"kind":"Name","value":"draft"},"value":{"kind":"ObjectValue","fields":[{"kind":"ObjectField","name":{"kind":"Name","value":"eq"},"value":{"kind":"BooleanValue","value":false}}]}}]}},{"kind":"Argument","name":{"kind":"Name","value":"orderBy"},"value":{"kind":"ListValue","values":[{"kind":"ObjectValue","fields":[{"kind":"ObjectField","name":{"kind":"Name","value":"field"},"value":{"kind":"EnumValue","value":"NAME"}}]}]}},{"kind":"Argument","name":{"kind":"Name","value":"first"},"value":{"kind":"IntValue","value":"1000"}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"nodes"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"name"}},{"kind":"Field","name":{"kind":"Name","value":"appliance"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"Origin"}}]}}]}}]}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"Origin"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Appliance"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"key"}}]}}]} as unknown as DocumentNode<PublishedTemplatesQuery, PublishedTemplatesQueryVariables>;
export const TemplateFieldsDocument = {"kind":"Document","definitions":[{"kind":"OperationDefinition","operation":"query","name":{"kind":"Name","value":"TemplateFields"},"variableDefinitions":[{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"id"}},"type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"ID"}}}},{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"parameters"}},"type":{"kind":"ListType","type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"ParameterInput"}}}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"template"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"id"},"value":{"kind":"Variable","name":{"kind":"Name","value":"id"}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"deploymentParameters"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"parameters"},"value":{"kind":"Variable","name":{"kind":"Name","value":"parameters"}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"FormField"}}]}}]}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"FormField"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"DeploymentParameter"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"componentId"}},{"kind":"Field","name":{"kind":"Name","value":"resourceId"}},{"kind":"Field","name":{"kind":"Name","value":"parameterId"}},{"kind":"Field","name":{"kind":"Name","value":"componentName"}},{"kind":"Field","name":{"kind":"Name","value":"applies"}},{"kind":"Field","name":{"kind":"Name","value":"missing"}},{"kind":"Field","name":{"kind":"Name","value":"parameter"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"name"}},{"kind":"Field","name":{"kind":"Name","value":"help"}},{"kind":"Field","name":{"kind":"Name","value":"type"}},{"kind":"Field","name":{"kind":"Name","value":"value"}},{"kind":"Field","name":{"kind":"Name","value":"secret"}},{"kind":"Field","name":{"kind":"Name","value":"hasValue"}},{"kind":"Field","name":{"kind":"Name","value":"options"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"name"}},{"kind":"Field","name":{"kind":"Name","value":"value"}}]}}]}}]}}]} as unknown as DocumentNode<TemplateFieldsQuery, TemplateFieldsQueryVariables>;
export const DeployDocument = {"kind":"Document","definitions":[{"kind":"OperationDefinition","operation":"mutation","name":{"kind":"Name","value":"Deploy"},"variableDefinitions":[{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"input"}},"type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"DeployTemplateInput"}}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"deployTemplate"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"input"},"value":{"kind":"Variable","name":{"kind":"Name","value":"input"}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"deployment"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}}]}},{"kind":"Field","name":{"kind":"Name","value":"errors"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"Refusal"}}]}}]}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"Refusal"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"UserError"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"code"}},{"kind":"Field","name":{"kind":"Name","value":"message"}},{"kind":"Field","name":{"kind":"Name","value":"path"}},{"kind":"Field","name":{"kind":"Name","value":"parameter"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"componentId"}},{"kind":"Field","name":{"kind":"Name","value":"resourceId"}},{"kind":"Field","name":{"kind":"Name","value":"parameterId"}}]}}]}}]} as unknown as DocumentNode<DeployMutation, DeployMutationVariables>;
export const DeploymentProgressDocument = {"kind":"Document","definitions":[{"kind":"OperationDefinition","operation":"subscription","name":{"kind":"Name","value":"DeploymentProgress"},"variableDefinitions":[{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"id"}},"type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"ID"}}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"deploymentChanged"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"id"},"value":{"kind":"Variable","name":{"kind":"Name","value":"id"}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"name"}},{"kind":"Field","name":{"kind":"Name","value":"status"}},{"kind":"Field","name":{"kind":"Name","value":"log"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"message"}}]}},{"kind":"Field","name":{"kind":"Name","value":"members"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"componentId"}},{"kind":"Field","name":{"kind":"Name","value":"status"}},{"kind":"Field","name":{"kind":"Name","value":"component"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"name"}}]}},{"kind":"Field","name":{"kind":"Name","value":"device"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"DeviceRow"}}]}}]}}]}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"Origin"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Appliance"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"key"}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"DeviceRow"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Device"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"name"}},{"kind":"Field","name":{"kind":"Name","value":"serviceTag"}},{"kind":"Field","name":{"kind":"Name","value":"model"}},{"kind":"Field","name":{"kind":"Name","value":"health"}},{"kind":"Field","name":{"kind":"Name","value":"healthMessage"}},{"kind":"Field","name":{"kind":"Name","value":"appliance"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"Origin"}}]}},{"kind":"Field","name":{"kind":"Name","value":"deployments"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"name"}},{"kind":"Field","name":{"kind":"Name","value":"status"}}]}}]}}]} as unknown as DocumentNode<DeploymentProgressSubscription, DeploymentProgressSubscriptionVariables>;
export const DevicePageDocument = {"kind":"Document","definitions":[{"kind":"OperationDefinition","operation":"query","name":{"kind":"Name","value":"DevicePage"},"variableDefinitions":[{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"filter"}},"type":{"kind":"NamedType","name":{"kind":"Name","value":"DeviceFilter"}}},{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"first"}},"type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"Int"}}}},{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"after"}},"type":{"kind":"NamedType","name":{"kind":"Name","value":"String"}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"devices"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"filter"},"value":{"kind":"Variable","name":{"kind":"Name","value":"filter"}}},{"kind":"Argument","name":{"kind":"Name","value":"orderBy"},"value":{"kind":"ListValue","values":[{"kind":"ObjectValue","fields":[{"kind":"ObjectField","name":{"kind":"Name","value":"field"},"value":{"kind":"EnumValue","value":"NAME"}}]}]}},{"kind":"Argument","name":{"kind":"Name","value":"first"},"value":{"kind":"Variable","name":{"kind":"Name","value":"first"}}},{"kind":"Argument","name":{"kind":"Name","value":"after"},"value":{"kind":"Variable","name":{"kind":"Name","value":"after"}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"totalCount"}},{"kind":"Field","name":{"kind":"Name","value":"pageInfo"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"hasNextPage"}},{"kind":"Field","name":{"kind":"Name","value":"endCursor"}}]}},{"kind":"Field","name":{"kind":"Name","value":"nodes"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"DeviceRow"}}]}}]}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"Origin"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Appliance"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"key"}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"DeviceRow"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Device"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"name"}},{"kind":"Field","name":{"kind":"Name","value":"serviceTag"}},{"kind":"Field","name":{"kind":"Name","value":"model"}},{"kind":"Field","name":{"kind":"Name","value":"health"}},{"kind":"Field","name":{"kind":"Name","value":"healthMessage"}},{"kind":"Field","name":{"kind":"Name","value":"appliance"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"Origin"}}]}},{"kind":"Field","name":{"kind":"Name","value":"deployments"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"name"}},{"kind":"Field","name":{"kind":"Name","value":"status"}}]}}]}}]} as unknown as DocumentNode<DevicePageQuery, DevicePageQueryVariables>;
export const DeviceChangesDocument = {"kind":"Document","definitions":[{"kind":"OperationDefinition","operation":"subscription","name":{"kind":"Name","value":"DeviceChanges"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"entitiesChanged"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"types"},"value":{"kind":"ListValue","values":[{"kind":"EnumValue","value":"DEVICE"},{"kind":"EnumValue","value":"DEPLOYMENT"}]}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"nodeId"}}]}}]}}]} as unknown as DocumentNode<DeviceChangesSubscription, DeviceChangesSubscriptionVariables>;
export const DeviceTimelineDocument = {"kind":"Document","definitions":[{"kind":"OperationDefinition","operation":"query","name":{"kind":"Name","value":"DeviceTimeline"},"variableDefinitions":[{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"id"}},"type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"ID"}}}},{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"last"}},"type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"Int"}}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"history"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"since"}}]}},{"kind":"Field","name":{"kind":"Name","value":"device"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"id"},"value":{"kind":"Variable","name":{"kind":"Name","value":"id"}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"changes"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"last"},"value":{"kind":"Variable","name":{"kind":"Name","value":"last"}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"totalCount"}},{"kind":"Field","name":{"kind":"Name","value":"nodes"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"TimelineEntry"}}]}}]}}]}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"TimelineEntry"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"EntityChange"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"cursor"}},{"kind":"Field","name":{"kind":"Name","value":"seenAt"}},{"kind":"Field","name":{"kind":"Name","value":"kind"}},{"kind":"Field","name":{"kind":"Name","value":"values"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"path"}},{"kind":"Field","name":{"kind":"Name","value":"before"}},{"kind":"Field","name":{"kind":"Name","value":"after"}}]}},{"kind":"Field","name":{"kind":"Name","value":"write"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"caller"}},{"kind":"Field","name":{"kind":"Name","value":"operation"}}]}}]}}]} as unknown as DocumentNode<DeviceTimelineQuery, DeviceTimelineQueryVariables>;
export const SearchDocument = {"kind":"Document","definitions":[{"kind":"OperationDefinition","operation":"query","name":{"kind":"Name","value":"Search"},"variableDefinitions":[{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"text"}},"type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"String"}}}},{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"first"}},"type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"Int"}}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"search"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"text"},"value":{"kind":"Variable","name":{"kind":"Name","value":"text"}}},{"kind":"Argument","name":{"kind":"Name","value":"first"},"value":{"kind":"Variable","name":{"kind":"Name","value":"first"}}},{"kind":"Argument","name":{"kind":"Name","value":"types"},"value":{"kind":"ListValue","values":[{"kind":"EnumValue","value":"DEVICE"},{"kind":"EnumValue","value":"SERVER"},{"kind":"EnumValue","value":"CHASSIS"},{"kind":"EnumValue","value":"DEPLOYMENT"},{"kind":"EnumValue","value":"TEMPLATE"},{"kind":"EnumValue","value":"NETWORK"}]}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"Hit"}}]}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"Origin"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Appliance"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"key"}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"Hit"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"SearchHit"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"path"}},{"kind":"Field","name":{"kind":"Name","value":"value"}},{"kind":"Field","name":{"kind":"Name","value":"node"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"__typename"}},{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"refId"}},{"kind":"InlineFragment","typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Device"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"name"}},{"kind":"Field","name":{"kind":"Name","value":"kind"}},{"kind":"Field","name":{"kind":"Name","value":"appliance"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"Origin"}}]}},{"kind":"Field","name":{"kind":"Name","value":"health"}}]}},{"kind":"InlineFragment","typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Server"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"name"}},{"kind":"Field","name":{"kind":"Name","value":"appliance"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"Origin"}}]}},{"kind":"Field","name":{"kind":"Name","value":"health"}}]}},{"kind":"InlineFragment","typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Chassis"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"name"}},{"kind":"Field","name":{"kind":"Name","value":"appliance"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"Origin"}}]}},{"kind":"Field","name":{"kind":"Name","value":"health"}}]}},{"kind":"InlineFragment","typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Deployment"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"name"}},{"kind":"Field","name":{"kind":"Name","value":"appliance"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"Origin"}}]}},{"kind":"Field","name":{"kind":"Name","value":"health"}}]}},{"kind":"InlineFragment","typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Template"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"name"}},{"kind":"Field","name":{"kind":"Name","value":"appliance"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"Origin"}}]}}]}},{"kind":"InlineFragment","typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Network"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"name"}},{"kind":"Field","name":{"kind":"Name","value":"appliance"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"Origin"}}]}}]}}]}}]}}]} as unknown as DocumentNode<SearchQuery, SearchQueryVariables>;