export { type CompiledTemplate, driverFor } from './driver-for.js';
export type { Engine, LoadedTemplate, TemplateDriver, TemplateRequest } from './engine.js';
export { eztEngine } from './ezt/ezt-engine.js';
export { liquidEngine } from './liquid/liquid-engine.js';
export { texthonEngine } from './texthon/texthon-engine.js';
