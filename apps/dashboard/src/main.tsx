import './api/no-eval.js';
import '@fontsource-variable/inter';
import './styles/theme.css';
import './styles/base.css';
import './styles/controls.css';
import { QueryClientProvider } from '@tanstack/react-query';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { queryClient } from './api/query-client.js';
import { connectToDaemon } from './live/connection.js';
import { watchHistory } from './navigation/address.js';
import { watchPreferences } from './preferences/preferences.js';
import { App } from './shell/app.js';

watchPreferences();
watchHistory();
connectToDaemon();

createRoot(document.getElementById('root')!).render(
  <StrictMode>
    <QueryClientProvider client={queryClient}>
      <App />
    </QueryClientProvider>
  </StrictMode>,
);
