#include "fcMesh.h"

#include "../Filters/fcDataset.h"

#include <vtkDoubleArray.h>
#include <vtkGenericCell.h>
#include <vtkStaticCellLocator.h>
#include <vtkUnstructuredGrid.h>

#include <algorithm>

struct fcOpenMesh {
    // As in fc_cells.
    std::vector<double> Points;
    std::vector<int64_t> Starts = {0}, Corners, FaceStarts = {0}, Faces;
    std::vector<uint8_t> Types;

    vtkNew<vtkStaticCellLocator> Locator;
    std::vector<int64_t> Numbers; // that its cells have among all
    vtkNew<vtkGenericCell> Cell;
    std::vector<double> Weights;
    std::vector<int64_t> Found;

    void AddFaces(vtkCell *cell, vtkIdType first)
    {
        // A convex point set has no faces if it is asked a second time.
        const int count = cell->GetNumberOfFaces();
        this->Faces.push_back(count);
        for (int k = 0; k < count; k++) {
            vtkIdList *points = cell->GetFace(k)->GetPointIds();
            this->Faces.push_back(points->GetNumberOfIds());
            for (const vtkIdType point : *points)
                this->Faces.push_back(first + point);
        }
    }

    void AddBlock(vtkDataSet *block)
    {
        const vtkIdType first = vtkIdType(this->Points.size() / 3),
                        count = block->GetNumberOfPoints();
        this->Points.resize(size_t(3 * (first + count)));
        for (vtkIdType point = 0; point < count; point++)
            block->GetPoint(point, &this->Points[size_t(3 * (first + point))]);
        const auto exists = [count](vtkIdType point) { return point >= 0 && point < count; };
        vtkNew<vtkIdList> points;
        for (vtkIdType cell = 0; cell < block->GetNumberOfCells(); cell++) {
            const int type = block->GetCellType(cell);
            block->GetCellPoints(cell, points);
            for (const vtkIdType point : *points)
                this->Corners.push_back(exists(point) ? first + point : -1);
            if ((type == VTK_POLYHEDRON || type == VTK_CONVEX_POINT_SET) &&
                std::all_of(points->begin(), points->end(), exists)) {
                block->GetCell(cell, this->Cell);
                this->AddFaces(this->Cell, first);
            }
            this->Types.push_back(uint8_t(type));
            this->Starts.push_back(int64_t(this->Corners.size()));
            this->FaceStarts.push_back(int64_t(this->Faces.size()));
        }
    }

    void Prepare(const double *xyz, const unsigned char *used)
    {
        vtkNew<vtkDoubleArray> coordinates;
        coordinates->SetNumberOfComponents(3);
        coordinates->SetArray(const_cast<double *>(xyz), vtkIdType(this->Points.size()), 1);
        vtkNew<vtkPoints> points;
        points->SetData(coordinates);
        vtkNew<vtkUnstructuredGrid> grid;
        grid->SetPoints(points);
        grid->Allocate(vtkIdType(this->Types.size()));
        vtkNew<vtkIdList> ids;
        for (size_t cell = 0; cell < this->Types.size(); cell++) {
            if (!used[cell])
                continue;
            const bool byFaces = this->Types[cell] == VTK_POLYHEDRON;
            const int64_t *list = (byFaces ? this->Faces : this->Corners).data();
            const int64_t *ends = &(byFaces ? this->FaceStarts : this->Starts)[cell];
            // VTK's search misses a fifth of these wedges' insides, so their corners stand for
            // them.
            const bool byCorners =
                this->Types[cell] == VTK_LAGRANGE_WEDGE || this->Types[cell] == VTK_BEZIER_WEDGE;
            ids->SetNumberOfIds(byCorners ? 6 : ends[1] - ends[0]);
            std::copy_n(list + ends[0], ids->GetNumberOfIds(), ids->begin());
            grid->InsertNextCell(byCorners ? int(VTK_WEDGE) : this->Types[cell], ids);
            this->Numbers.push_back(int64_t(cell));
        }
        this->Weights.resize(size_t(grid->GetMaxCellSize()));
        this->Locator->SetDataSet(grid);
        this->Locator->BuildLocator();
    }

    void Locate(const double position[3], fc_location &location)
    {
        double x[3] = {position[0], position[1], position[2]}, parametric[3];
        int part;
        const vtkIdType cell =
            this->Locator->FindCell(x, 0, this->Cell, part, parametric, this->Weights.data());
        if (cell < 0)
            return;
        this->Found.assign(this->Cell->GetPointIds()->begin(), this->Cell->GetPointIds()->end());
        location = {this->Numbers[size_t(cell)], int(this->Found.size()), this->Found.data(),
                    this->Weights.data()};
    }

    void Project(const double position[3], const double inside[3])
    {
        double closest[3], unused[3], parametric[3], distance;
        int part;
        const auto weigh = [&](const double x[3], double nearest[3]) {
            return this->Cell->EvaluatePosition(x, nearest, part, parametric, distance,
                                                this->Weights.data());
        };
        const int outcome = weigh(position, closest);
        if ((outcome == 0 ? weigh(closest, unused) : outcome) != 1)
            weigh(inside, unused);
    }
};

namespace
{
// No exception may unwind through the core.
template <typename Work> int With(void *owner, Work work)
try {
    work(static_cast<fcOwner *>(owner)->Mesh);
    return 0;
} catch (...) {
    return 1;
}

void Open(fcMesh &mesh, fc_cells &cells)
{
    fcOpenMesh &m = *(mesh.Opened = std::make_shared<fcOpenMesh>());
    for (vtkDataSet *block : mesh.Blocks)
        m.AddBlock(block);
    cells = {mesh.Dimension, m.Points.data(),     m.Starts.data(), m.Corners.data(),
             m.Types.data(), m.FaceStarts.data(), m.Faces.data()};
}
} // namespace

fc_mesh fcViewMesh(const fcMesh &mesh)
{
    fc_mesh view = {};
    view.size = sizeof view;
    for (vtkDataSet *block : mesh.Blocks) {
        view.point_count += size_t(block->GetNumberOfPoints());
        view.cell_count += size_t(block->GetNumberOfCells());
    }
    view.signature = [](void *owner) {
        uint64_t signature = 0;
        With(owner, [&](fcMesh &m) {
            for (vtkDataSet *block : m.Blocks)
                signature = fcSignatureOf(block, signature);
        });
        return signature;
    };
    view.open = [](void *owner, fc_cells *cells) {
        return With(owner, [&](fcMesh &m) { Open(m, *cells); });
    };
    view.prepare = [](void *owner, const double *points, const unsigned char *used) {
        return With(owner, [&](fcMesh &m) { m.Opened->Prepare(points, used); });
    };
    view.locate = [](void *owner, const double *position, double, fc_location *location) {
        return With(owner, [&](fcMesh &m) { m.Opened->Locate(position, *location); });
    };
    view.project = [](void *owner, const double *position, const double *inside, fc_location *) {
        return With(owner, [&](fcMesh &m) { m.Opened->Project(position, inside); });
    };
    view.close = [](void *owner) { static_cast<fcOwner *>(owner)->Mesh.Opened.reset(); };
    return view;
}
