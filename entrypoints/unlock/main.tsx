import { PrfWindow } from '../../src/ui/account/PrfWindow.tsx';
import { mount } from '../../src/ui/shared/mount.ts';

mount(<PrfWindow />);
