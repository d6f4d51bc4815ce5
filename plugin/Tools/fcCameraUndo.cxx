#include "fcCameraUndo.h"

#include <vtkObjectFactory.h>
#include <vtkSMPropertyHelper.h>

vtkStandardNewMacro(fcCameraUndo);

void fcCameraUndo::Begin(vtkSMRenderViewProxy *view)
{
    this->View = view;
    this->SetSession(view->GetSession());
    view->SynchronizeCameraProperties();
    this->Before = this->Read();
}

bool fcCameraUndo::End()
{
    this->After = this->Read();
    return this->After != this->Before;
}

int fcCameraUndo::Undo()
{
    return this->Write(this->Before);
}

int fcCameraUndo::Redo()
{
    return this->Write(this->After);
}

fcCameraUndo::Camera fcCameraUndo::Read() const
{
    Camera camera;
    for (const char *name :
         {"CameraPosition", "CameraFocalPoint", "CameraViewUp", "CameraParallelScale"})
        camera[name] = vtkSMPropertyHelper(this->View, name).GetDoubleArray();
    return camera;
}

int fcCameraUndo::Write(const Camera &camera) const
{
    if (!this->View)
        return 1;
    for (const auto &property : camera)
        vtkSMPropertyHelper(this->View, property.first.c_str())
            .Set(property.second.data(), static_cast<unsigned>(property.second.size()));
    this->View->UpdateVTKObjects();
    return 1;
}
