import { addOnModules } from '../asm/resources/add-on-module.js';
import { osRepositories } from '../asm/resources/os-repository.js';
import { entity } from './derive/entity.js';

entity(osRepositories, { one: 'osRepository', many: 'osRepositories' });
entity(addOnModules, { one: 'addOnModule', many: 'addOnModules' });
