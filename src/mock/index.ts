export * from './public.js';
export { importActual, importMock, importsSettled, registerMock, unmockModule } from './modules.js';
